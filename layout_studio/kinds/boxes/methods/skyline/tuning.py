"""The numbers that tune the skyline search. Effort is counted in tries: sequences per shape."""

WORK_PER_STEP = 50_000  # Pieces and shapes to handle.
MOST_LOTS = 120  # Quantities are split into lots, which move apart in the sequence.
# The chances that a packing fills narrow valleys before low ones, and that it avoids slivers.
NARROWEST_FIRST, AVOIDING_SLIVERS = 0.7, 0.2
MOST_TEMPERATURE = 0.3  # As a share of the worth of a usual piece.
LEFT_OUT_SWAPS, NEAR_SWAPS = 0.35, 0.35  # The shares of two sorts of swap. The rest are random.

# One sheet.
TRIES, REPACK_TRIES = 20.0, 10.0  # For all of the sheet, and for the pieces near an edge.
MOST_WORK = 3e6  # Pieces to lay in one packing of all of the sheet.
BRIEF_ATTEMPTS = 15  # Until the usual effort is reached, after which a few take much more.
REPACKS = 30  # Without a gain, after which the sheet is packed afresh.

# Many sheets.
PASSES = 4  # Of filling sheets one by one, between two attempts at emptying some.
ROUNDS = 40  # Repacks of each sheet, after which such an attempt is given up.
GAIN = 0.2  # The share of its worth that an unplaced piece gains during a round.
SHORTLIST = 1000  # Sorts to choose from for one sheet, unless it holds more.
MOST_SEQUENCES = 400  # For one sheet.
