"""Edits to a scenario. Each gives a new scenario, and leaves the old one as it was."""
