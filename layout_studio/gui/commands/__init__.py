"""The window's commands, one menu to a module."""
