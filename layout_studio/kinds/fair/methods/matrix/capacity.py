"""The paper's v_j: how many stands fit in a strip whose left edge is on column j.

Sweeping from right to left, each row counts how many usable cells follow in a line. A row
serves a strip at the current column if that count reaches the stand's depth, and each unbroken
run of such rows holds length // frontage stands. Every cell is visited once: O(WH).
"""

import numpy as np

from layout_studio.core.geometry import Bools, Ints
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def column_capacities(matrix: Bools, depth: int, frontage: int) -> Ints:
    """v_j for every column; 0 where the strip would leave the grid."""
    columns, rows = matrix.shape
    capacities = np.zeros(columns, dtype=np.int64)
    usable_ahead = np.zeros(rows, dtype=np.int32)
    for column in range(columns - 1, -1, -1):
        for row in range(rows):
            usable_ahead[row] = (usable_ahead[row] + 1) * matrix[column, row]
        stands = run = 0
        for row in range(rows):
            if usable_ahead[row] >= depth:
                run += 1
            elif run:
                stands += run // frontage
                run = 0
        capacities[column] = stands + run // frontage
    return capacities


def runs_of(rows: Bools) -> Ints:
    """The maximal runs of True, as rows of (first, one past the last)."""
    padded = np.concatenate([[False], rows, [False]])
    return np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)
