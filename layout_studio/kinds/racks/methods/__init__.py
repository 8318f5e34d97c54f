"""Everything that solves: a module or package for each method, and what they share."""
