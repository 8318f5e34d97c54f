"""The numbers that tune the search for a fleet. A price of 1 is that of the dearest container."""

# Column generation is used up to so many sorts, in all and for each load of the first solution.
MOST_SORTS_IN_A_POOL, MOST_SORTS_FOR_EACH_LOAD = 300, 4
POOL_WIDTHS = 3, 4, 4, 6, 4, 8, 4, 12, 4, 24  # Of the loader's beam, by round.
PRICING_ROUNDS = 12  # Times per round that the linear program is solved and new loads are sought.
PRICING_SORTS = 10, 24  # The least and the most sorts that are offered for such a load.
LEFT_OUT_PRICE = 10.0  # For each piece that the linear program does not cover.
YIELDS_PER_STEP = 8  # Among few sorts, the loader yields very often.
# The integer program is tried up to so many sorts, on so many loads, for so many nodes.
MOST_SORTS_FOR_A_COVER, MOST_COLUMNS, MOST_NODES = 30, 300, 100
MOST_CELLS_FOR_SUBPROBLEMS = 1600  # Rows times columns, up to which HiGHS may use its heuristics.

# Without a pool, by round: the width of the beam times the number of sorts in a load.
EFFORTS = 30, 30, 60, 60, 100, 100, 150, 60, 250, 100, 400, 100, 800
SIZE_EXPONENTS = 0.02, 0.25  # The range of how much more than their size large pieces are worth.
CORRECTIONS = 0.1, 0.5  # The range of how far values move after each solution.
MOST_MARKUP, LEFT_OUT_MARKUP = 2.0, 3.0  # Factors on the value of a piece in a poor load, or none.
REPACKINGS, MOST_PARTNERS = 12, 4  # Per round, and the loads that are repacked with a poor one.

LEAST_PRICE = 1e-4  # Even for containers that cost nothing, so that few are used.
MANY_SORTS = 300  # More are loaded wall by wall.
MOST_SORTS_ON_OFFER = 2500  # More would slow the loader down, and not fill it better.
