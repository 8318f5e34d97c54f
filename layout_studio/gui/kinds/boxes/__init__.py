"""Editing boxes."""
