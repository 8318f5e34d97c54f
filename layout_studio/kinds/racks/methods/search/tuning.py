"""The tuning numbers of the search. Lengths are in units of a typical object."""

LEAST_PATIENCE, MOST_PATIENCE = 20, 600  # Failed hops that end a round. It doubles each round.
HOP_PRECISION = 3e-3  # Of the descent after a hop: see `Positioner.relax`.
# By the goal: the share of the penalty that a hop must gain to renew the patience,
PROGRESS = {"balance": 1e-2, "smallest": 1e-5}
# and the goal's weights to draw from. At full weight, a target out of reach forces overlap.
GOAL_WEIGHTS = {"balance": (1, 0.1, 0.01), "smallest": (1, 1, 0.1)}

# A random number below these picks a swap, a turn or a move to a gap; else all are shaken.
SWAP, TURN, MOVE = 0.5, 0.65, 0.92
SHAKE = 0.3  # The standard deviation of a shake.
SWAP_SPAN, ANY_SWAP_SHARE = 6, 0.2  # Partners are this near in the order of size, but for a share.
SPOTS_TRIED = 40  # In the search for a gap.
MOST_RELOCATED = 500  # Objects that a start lacks. More than this are scattered, which is quicker.

# Where the target has a height:
TUNING_SHARE = 0.85  # Of the rounds, those that start from the last valid layout.
MOST_TUNING_PATIENCE = 150
EASY_FILLS, HARD_FILLS = (0.3, 0.6), (0.6, 0.9)  # How full a fresh start may make a rack.
EASY_SHARE = 0.7  # Of the fresh starts, until there is a valid layout.

FEW_ITEMS, RANDOM_STARTS = 10, 80  # So few also get so many starts on random racks, each round.
RESCUES, RESCUE_GROWTH = 25, 1.02  # Tries to free wedged objects, each in a larger circle.
