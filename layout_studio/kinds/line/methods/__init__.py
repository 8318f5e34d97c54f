"""Everything that solves a line: one module or package per method, and what they share."""
