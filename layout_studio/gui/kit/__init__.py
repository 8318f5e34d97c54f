"""What each kind's editor is built from."""
