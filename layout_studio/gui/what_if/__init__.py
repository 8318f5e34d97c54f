"""Windows that compare scenarios and try variations."""
