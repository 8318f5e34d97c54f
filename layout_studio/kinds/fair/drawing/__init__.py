"""What is shown of a fair: its `plan` and its `tables`."""
