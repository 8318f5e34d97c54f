"""What is shown of a fair: its `plan`, its `tables` and the sheet of its `ways_out`."""
