"""The 2D view and its tools."""
