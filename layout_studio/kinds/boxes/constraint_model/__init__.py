"""The boxes problem as a constraint program in whole numbers."""
