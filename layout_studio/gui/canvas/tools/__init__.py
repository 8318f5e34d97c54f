"""The canvas's tools, one to a file. `tool` gives their life cycle."""
