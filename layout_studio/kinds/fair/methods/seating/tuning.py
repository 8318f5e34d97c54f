"""The numbers that steer the seating. A cost is a squared distance, in diagonals of the plan."""

MOST_ROUNDS = 4  # Times that the sectors' middles move,
EFFORT = 80_000  # or fewer, so that rounds × stands × sectors stays below this.
NEAREST = 12  # Stands near an earlier one that its exhibitor is offered.
NO_SECTOR = 0.05  # How strongly those without a sector keep together, where a sector's is 1.
HOMING = 20.0  # How strongly an exhibitor is drawn to an earlier stand, likewise.
MOVING_COST = 50.0  # Leaving a stand that is still there: more than any distance costs.
RESOLUTION = 1e6  # Whole units per unit of cost, since a flow's costs are integers.
FIRST_FAILURES = 10  # Dead ends before the backtracking restarts. Each restart doubles it.
RESTARTS = 8
