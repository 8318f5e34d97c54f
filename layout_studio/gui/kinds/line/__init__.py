"""Editing lines."""
