"""The limits of `milp`, most of which follow from the tolerances of HiGHS."""

MOST_ROWS = 18_000  # Beyond this, HiGHS finds nothing and is slow to stop.
MOST_EXPORTED_ROWS = 200_000
MOST_PIECES_TO_REST = 24  # With more, the strict model of resting finds nothing either.
FIRST_SHARE = 0.75  # Of the time, for the first of two models.

# The model's units make the longest container about 100. With a shorter side than this, HiGHS
# may let pieces overlap, and its bound is not trusted.
SHORTEST_SIDE = 1e-3
NOISE = 1e-7  # A gap below this share of the container's side is closed by `polish`.
RESTING_OVERLAP = 0.1  # How far a carrier reaches under a piece, as a share of the shortest side.
WIDEST_SPREAD = 1e6  # The largest rate over the least, within one tier of the objective.
OVERLOOKED = 1e-5  # What a tier's bound gives away, in the model's unit.
