"""The public classes from which each kind's problems are built, as in `ls.boxes.Item`."""
