"""FLOP1 and FLOP2 solved exactly in one pass over the columns: see `matrix.counting`."""

import numpy as np

from layout_studio.kinds.fair.methods.matrix.counting import best_totals
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip


def best_strips(instance: Instance) -> list[Strip]:
    """The strips that hold the most stands; of such choices, one with the fewest strips."""
    grid = instance.grid
    # Each strip costs 1, and one stand outweighs any number of strips.
    values = instance.values * (grid.columns + 1) - 1
    best = best_totals(values, grid)
    single, double = (
        values[rows] + best[grid.pitch(rows) :][: grid.columns] == best[: grid.columns]
        for rows in (1, 2)
    )
    strips: list[Strip] = []
    free_from = 0
    for column in np.flatnonzero(single | double).tolist():
        if column >= free_from:
            strips.append(Strip(column, 2 if double[column] else 1))
            free_from = column + grid.pitch(strips[-1].rows)
    return strips
