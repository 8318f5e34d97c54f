"""Editing fairs."""
