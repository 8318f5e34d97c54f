"""FLOP1 and FLOP2 solved exactly in one pass over the columns.

Choosing strips is weighted interval scheduling: a strip at column j is worth its stands and
takes the columns up to the end of the aisle behind it. Going from right to left, the best use
of the columns from j on either skips j or starts a strip there.
"""

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip
from layout_studio.solving.compiled import allocating_kernel


def best_strips(instance: Instance) -> list[Strip]:
    """The strips that hold the most stands; of such choices, one with the fewest strips."""
    choices = _best_choices(instance.values, instance.grid.depth, instance.grid.aisle)
    strips: list[Strip] = []
    free_from = 0
    for column in np.flatnonzero(choices).tolist():
        if column >= free_from:
            strips.append(Strip(column, int(choices[column])))
            free_from = column + instance.pitch(strips[-1].rows)
    return strips


@allocating_kernel
def _best_choices(values: Ints, depth: int, aisle: int) -> Ints:
    """For each column, the rows of the strip to start there if it is free; 0 to skip it."""
    columns = values.shape[1]
    stand_worth = columns + 1  # One stand outweighs any number of strips.
    best = np.zeros(columns + 1, dtype=np.int64)
    choices = np.zeros(columns, dtype=np.int64)
    for column in range(columns - 1, -1, -1):
        best[column] = best[column + 1]
        for rows in (1, 2):
            after = best[min(columns, column + rows * depth + aisle)]
            worth = values[rows, column] * stand_worth - 1 + after
            if values[rows, column] > 0 and worth >= best[column]:
                best[column], choices[column] = worth, rows
    return choices
