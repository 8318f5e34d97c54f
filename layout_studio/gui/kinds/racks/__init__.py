"""Editing racks."""
