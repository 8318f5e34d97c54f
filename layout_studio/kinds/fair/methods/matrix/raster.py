"""The paper's matrix M, in which a cell is 1 only if all of it is usable, and its values v_j.

Matrices are indexed [column, row].
"""

from dataclasses import replace

import numpy as np

from layout_studio.core.geometry import Bools, Geometry, Ints, edges_of
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.runs import usable_runs


def rasterise(ground: Geometry, grid: Grid) -> Bools:
    """The cells that the ground covers completely: the runs for a stand of one cell."""
    column, first, end = usable_runs(edges_of(ground), replace(grid, depth=1, frontage=1))
    changes = (column * grid.rows + np.array([first, end])).T.ravel()
    lengths = np.diff(changes, prepend=0, append=grid.columns * grid.rows)
    usable: Bools = (np.arange(len(lengths)) % 2 == 1).repeat(lengths)
    return usable.reshape(grid.columns, grid.rows)


def column_capacities(matrix: Bools, depth: int, frontage: int) -> Ints:
    """v_j: the stands that fit in a row whose left edge is on column j, for every column."""
    # Eight rows to a byte, with a clear byte after each column to end its last run.
    usable = np.pad(np.packbits(matrix, axis=1), ((0, 0), (0, 1)))
    # A bit stays set if `width` cells to the right are usable. That doubles up to the depth.
    width = 1
    while step := min(width, depth - width):
        usable, width = usable[:-step] & usable[step:], width + step
    bits = usable.ravel()
    changes = bits ^ (bits >> 1 | np.roll(bits, 1) * 128)  # Where a bit differs from the last.
    at = np.flatnonzero(changes != 0)
    byte, bit = np.nonzero(np.unpackbits(changes[at, None].astype(np.uint8), axis=1))
    first, end = (8 * at[byte] + bit).reshape(-1, 2).T
    stands = np.bincount(first // (8 * usable.shape[1]), (end - first) // frontage, len(matrix))
    return stands.astype(np.int64)
