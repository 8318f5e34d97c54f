"""The sizes and times at which `cp-sat` changes its ways."""

MOST_PIECES = 200  # Larger problems are refused,
MOST_PAIRS_IN_BINS = 400_000  # and so are those with more pairs of pieces times bins.
# Up to so many pieces, all workers seek a proof, areas of support are added up exactly, and
# carriers may take turns under a piece. With more, a piece stands wholly on one other.
FEW_PIECES = 24
MOST_IN_A_SEQUENCE = 40  # Up to so many jobs on one machine are also modelled as a tour.

MOST_SECONDS_ALONE = 3.0  # For the single worker that starts.
MOST_SECONDS_FOR_A_BOUND = 20.0  # For each stage that leaves out or eases a rule.
SECONDS_TO_LAND = 1.0  # For a layout in which nothing floats, once a floating one is proved best.

MOST_CELLS = 10**7  # Along an axis. Lengths that need a finer grid are rounded,
ROUNDED_CELLS = 10**4  # to about so many: on finer grids the search creeps from cell to cell.
GENEROUS_PARTS = 20  # Cells are split so finely where support is counted generously.
