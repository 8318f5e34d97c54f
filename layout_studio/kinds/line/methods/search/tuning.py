"""The search's tuning numbers. A step is one call of a kernel, and must be short to obey a stop."""

import numpy as np

PATIENCE = 40  # Steps per item without a better layout, after which an unlimited search ends.
MOST_POLISHED = 1000  # Items. A larger linear program could not be stopped promptly.

# Evolution.
POPULATION = 40
STALE_CHILDREN = 1500  # A population is replaced after so many children without a better one.
BREEDING_WORK = 300_000  # In a step, where a child takes about n².
DESCENT_WORK = 10_000_000  # The most swaps priced in one descent.

# Packing.
POOL = 8  # The most items in a trade between two blocks. All 2^8 splits are tried.
TRADES_PER_STEP = 4000
PACKING_STEPS = 12  # Before best fit is tried instead.
MOST_REPAIRED = 1000  # Items. With more, a walk is too slow to make an overfull sequence fit.

# Walks. A penalty is per length of overflow, and starts at the mean rate of an item's links.
RUN_LENGTHS = (0, 0, 1, 1, 1, 1, 1, 2, 2, 3)  # A move draws two of these.
NEAR = 10  # Two moves in three pick runs within so many places of each other.
WALK_WORK, UNEVEN_WALK_WORK = 1_500_000, 200_000  # In a step, where a move takes about n.
MOVES_PER_UPDATE = 100  # Of the penalties.
PENALTY_GROWTH = 0.03  # At each update, while the block is overfull.
LEAST_PENALTY, MOST_PENALTY = 0.1, 1000.0  # Times the first.

# Annealing. A temperature of 1 is the cost of moving a mean item by its own length.
HOT, WARM, COLD = 1.5, (0.4, 0.3, 0.2, 0.15), 0.025
QUENCH_MOVES, SHORTEST_ROUND = 500, 8000  # Moves per item: the first cooling, and the first round.
LONGEST_ROUND = 5000  # Moves per pair of items.
ROUND_GROWTH = 8
WARM_SHARE = 16  # A warm cooling is so many times shorter than the hot one.

# Parallel tempering.
MOST_TEMPERED = 60  # Items. Longer lines cannot afford a whole ladder of walks.
LADDER = np.geomspace(1.0, 0.08, 8)
MOVES_PER_RUNG = 60  # Per item, between swaps.
SWEEPS_PER_STAGE = 30
STALE_STAGES = 0.5  # Per item: a ladder is replaced after so many without a better sequence.
