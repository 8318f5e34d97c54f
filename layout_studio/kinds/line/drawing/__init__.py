"""The plan view and the report tables of a line."""
