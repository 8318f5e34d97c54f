"""How much work the bounds may take."""

ROUNDING = 1e-6  # A share of slack, so that an exactly full container does not look too small.

MOST_SCALES = 40  # The rescalings tried for each axis, and the ways of sharing that are kept.
MOST_PRODUCTS = 1_000_000  # Ways of sharing times turns of items, over all containers.
MOST_UNITS = 200_000  # The longest side, in whole units, on which rows of pieces are tried.

MOST_FLEETS = 20_000  # Up to so many choices of containers are listed one by one.
MOST_COLUMNS = 3000  # With more pairs of a sort and a container, no linear program is solved.
WAYS_IN_PROGRAM = 8  # The ways of sharing that it has for each container.
WIDEST_SPREAD = 1e12  # Its largest cost over its least.
