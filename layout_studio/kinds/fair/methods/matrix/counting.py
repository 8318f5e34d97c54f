"""The most stands that strips can hold, by dynamic programming over the columns.

Choosing strips is weighted interval scheduling: a strip at column j is worth its stands, and takes
the columns up to the end of the aisle behind it. Going from right to left, the best use of the
columns from j on either skips j or starts a strip there.

Runs come as a pair, for stands that face left and for those that face right, or one serves both.
"""

from collections.abc import Sequence

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.runs import Runs


def strip_values(left: Ints, right: Ints, grid: Grid) -> Ints:
    """values[rows, j]: the stands in a strip of that many rows at column j, given each side's v_j.

    A double strip with an empty half counts as 0, since it is a single strip.
    """
    values = np.zeros((3, grid.columns), dtype=np.int64)
    values[1] = np.maximum(left, right)
    if grid.double:
        first, second = left[: -grid.depth], right[grid.depth :]
        values[2, : len(first)] = np.where((first > 0) & (second > 0), first + second, 0)
    return values


def best_totals(values: Ints, grid: Grid) -> Ints:
    """For each column, the most that strips from there on are worth; 0 beyond the grid."""
    one, two = grid.pitch(1), grid.pitch(2)
    best = np.zeros(grid.columns + two + 1, dtype=np.int64)
    # No strip can follow another within a pitch, so that many columns are done at once.
    for end in range(grid.columns, 0, -one):
        first = max(0, end - one)
        single = values[1, first:end] + best[first + one : end + one]
        double = values[2, first:end] + best[first + two : end + two]
        np.maximum(single, double, out=best[first:end])
        backwards = best[first : end + 1][::-1]
        np.maximum.accumulate(backwards, out=backwards)
    return best


def stands_out_of_line(runs: Sequence[Runs], blocks: Blocks) -> int:
    """The most stands if each run had its own cross aisles: a bound for any that line up."""
    grid = blocks.grid
    sides = [
        np.bincount(j, blocks.stands_below(end - first), grid.columns) for j, first, end in runs
    ]
    return int(best_totals(strip_values(sides[0], sides[-1], grid), grid)[0])


def stands_by_phase(runs: Sequence[Runs], blocks: Blocks) -> Ints:
    """The most stands for each phase of the cross aisles."""
    if not blocks.gap:
        return np.array([stands_out_of_line(runs, blocks)])
    from layout_studio.kinds.fair.methods.matrix.phases import count_phases  # It loads Numba.

    return count_phases(runs, blocks)
