"""What keeps the editor's process alive and responsive."""
