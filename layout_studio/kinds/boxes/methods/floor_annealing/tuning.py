"""The numbers that tune floor annealing. Lengths and rates are in the `Model`'s usual ones."""

MOST_BODIES, MOST_FLOORS = 600, 12  # Memory and the time for a sweep grow with bodies squared.
WORK_PER_STEP = 600_000  # About 10 ms.

# Rounds. A sweep visits each unit once. A level of temperature runs from 0, COLD, to 1, HOT.
FIRST_SWEEPS, GROWTH = 400, 1.8  # The sweeps of the first round, and the factor for each next one.
REHEATS, REHEAT_LEVELS = 5, (0.15, 0.45)  # Of the whole plant, in each round.
LOCAL_SWEEPS, LOCAL_LEVELS, LOCAL_UNITS = 300, (0.2, 0.7), (6, 20)  # To reheat a few neighbours.
MOST_FAILED_ROUNDS = 3  # In a row without a valid layout, after which another algorithm takes over.

# One cooling.
STAGES = 60
HOT, COLD = 0.7, 0.003  # Temperatures.
TRIES, SWAP_SHARE = 8, 0.2  # The moves for each visit to a unit, and the share that are swaps.

# Penalties.
HOT_WEIGHT, LEAST_WEIGHT = 0.2, 0.15  # Per area of overlap.
HOT_OVERLAP = 0.6  # The share of a unit's area that may overlap without raising its weight.
ADAPTATION = 6.0  # The logarithm of the factor by which a weight can change in one cooling.
DEPTH_PENALTY = 0.3  # Per depth of overlap. By area alone, corners would overlap almost for free.
EXTENT_PENALTY = 2.0  # Per length by which a unit reaches beyond its floor's extent.
# Where units still overlap after cooling: attempts to part them, and the sweeps and growth of each.
SEPARATIONS, SEPARATING_SWEEPS, SEPARATING_GROWTH = 5, 15, 1.2
MOST_PENALTY_FACTOR = 100.0  # Up to which all weights are raised after such attempts have failed.

# Polishing.
NEAR = 0.4  # Pairs that are closer get a constraint from the start.
INERTIA = 1e-5  # The cost of moving, so that a unit that gains nothing by it stays.
ITERATIONS_PER_STEP = 500
FEW_UNITS = 50  # Up to so many, the whole polish is one step.
