"""The numbers that tune rebuilding. None of them affects whether a layout is valid."""

# Work is counted in looks at a free space.
STEP = 300_000  # The work of one step: a few milliseconds.
BUILD_OVERHEAD = 10_000  # The work that a build costs outside the kernels.

# Large problems are searched less thoroughly.
MOST_SPACES = 2000  # In one bin. Beyond that, small ones are dropped.
FEWEST_SPACES = 250  # The greedy layout keeps at least so many,
GREEDY_SPACES = 1e6  # and otherwise this, divided by the pieces and by the axes beyond two.
HEADROOM = 4  # A bin's array has so many times its spaces in rows, for the parts of a carving.
SPACE_MEMORY = 3_000_000  # The spaces of all bins, times the axes.
MOST_CARRIERS = 256  # The pieces under a space that are tried as support.
# These two are divided by the cube of the number of pieces.
BIN_VISITS = 5e13  # A piece tries only so many of the newest bins.
SUPPORT_WORK = 3e15  # After so much work on support for one turn, the best spot so far will do.
FRAIL_SLOWDOWN = 300  # Bins with load limits keep many useless spaces, so fewer are visited.

# Late acceptance.
FRESH_TRIES = 8  # Each descent starts from the best of so many new layouts.
HISTORY = 40  # A move is accepted if it is no worse than the layout of so many moves ago.
STALLED = 1500  # A descent ends after so many moves without a gain,
STALLED_PER_PIECE = 10  # and so many more for each piece.
# Of layouts that cost the same, one with little volume near a priced end is nearer to a gain.
NEAR_THE_END = 8  # A piece counts by how far it reaches, as a share of the extent, to this power.

# Moves.
REORDER_CHANCE = 0.2  # That a move builds everything again, instead of a part.
MOST_REMOVED = 40  # Pieces that a move takes out.
SAME_DIRECTION_CHANCE = 0.7  # That they go back in with the axes filled in the same order.
FORCED_TURN_CHANCE = 0.5  # That they first try a random turn.
NOISE = 0.5  # The usual spread of random factors on the order of pieces and containers.
MOST_NOISE = 3.0

# The order of insertion is by the logarithm of the volume, plus these terms.
VALUE_WEIGHT = 8.0  # For "fill", times the logarithm of the value for the volume.
STRENGTH_WEIGHT = 8.0  # Times the share of STURDY that a piece can carry.
STAY_WEIGHT = 1.0  # Where pieces stack in time, times the logarithm of the stay: long ones carry.
STURDY = 4.0  # In pieces of mean mass.
GROUPED_FROM = 40  # More pieces than this keep like ones together, which packs well and quickly.

USUAL_FILL = 0.8  # What a container is expected to hold, when choosing one.
