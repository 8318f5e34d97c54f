"""Widgets, colours, numbers and wording that know nothing of a project."""
