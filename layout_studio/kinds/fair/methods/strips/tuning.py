"""The numbers that steer the searches. None of them bears on whether a layout is valid."""

# The best angle.
MOST_WALLS = 90  # The directions of only this many walls are tried, the longest first.
# Each round of refinement: around how many directions, the step, and the steps to each side.
REFINEMENTS = ((8, 0.2, 4), (4, 0.04, 4), (2, 0.01, 3))
PROMISING_ANGLES = 3  # A hall tries passages at this many of the best, besides its walls'.
ALIKE_DEGREES = 2.0  # Directions that are closer to parallel give much the same layout.

# A hall's choices of strips. Each try changes the columns' values at random, and chooses again.
ANGLES_KEPT = 2  # The tries go to this many angles, each of which holds its grid in memory.
MOST_TRIES = 60
STANDS_TO_TRY = 25_000  # Large halls get fewer tries: about this many stands are laid out in all.
MOST_ROW_PENALTY = 1.2  # In stands. It allows for what a row will lose to passages.
NOISE = 0.3  # In stands: the standard deviation of the change to a column's value.
NOISE_WIDTHS = (0.1, 1)  # In depths of a stand: the range of widths that share one change.
KEEP_CHANCE = 0.6  # That a try favours the best strips so far, and then that it favours each.
SPREAD_CHANCE = 0.5  # That a try spreads its strips, instead of leaving them packed.

# A hall's passages.
MOST_ROUNDS = 5  # Stands close up beside a new gate, which can shut a gap and need another round.
LEAST_REACHED = 0.85  # If a smaller share is reached in the end, gates open without closing up.
PATIENCE = 5  # The stands that are taken out in vain before the regions beyond them are given up.
