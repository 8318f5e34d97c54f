"""Everything that solves a boxes problem."""
