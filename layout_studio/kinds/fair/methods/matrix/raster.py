"""The paper's binary matrix M: a cell is 1 only if all of it is usable.

A cell lies wholly inside a region if its centre does and no edge passes through its interior.
So the cells are first filled by their centres, column by column with the even-odd rule, and
then every cell that an edge cuts is cleared. Matrices are indexed [column, row].
"""

import math

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Geometry, edges_of
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid
from layout_studio.solving.compiled import allocating_kernel


def rasterise(ground: Geometry, grid: Grid) -> Bools:
    """True for the cells that the ground covers completely."""
    matrix = np.zeros((grid.columns, grid.rows), dtype=np.bool_)
    outline = edges_of(ground)
    if outline.size and matrix.size:
        starts, ends = grid.to_cells(outline[:, 0]), grid.to_cells(outline[:, 1])
        rightwards = starts[:, :1] <= ends[:, :1]
        edges = np.where(rightwards, np.hstack([starts, ends]), np.hstack([ends, starts]))
        _fill_by_centres(matrix, edges)
        _clear_cut_cells(matrix, edges)
    return matrix


@allocating_kernel
def _fill_by_centres(matrix: Bools, edges: Floats) -> None:
    """Edges are rows (x0, y0, x1, y1) with x0 <= x1."""
    columns, rows = matrix.shape
    for x0, y0, x1, y1 in edges:
        for column in range(max(0, math.ceil(x0 - 0.5)), min(columns, math.ceil(x1 - 0.5))):
            y = y0 + (y1 - y0) * (column + 0.5 - x0) / (x1 - x0)
            row = max(0, math.ceil(y - 0.5))
            if row < rows:
                matrix[column, row] = not matrix[column, row]
    for column in range(columns):
        inside = False
        for row in range(rows):
            inside ^= matrix[column, row]
            matrix[column, row] = inside


@allocating_kernel
def _clear_cut_cells(matrix: Bools, edges: Floats) -> None:
    """An edge that only runs along a cell's border, to within SNAP, does not cut it."""
    columns, rows = matrix.shape
    for x0, y0, x1, y1 in edges:
        for column in range(max(0, math.floor(x0 + SNAP)), min(columns, math.ceil(x1 - SNAP))):
            enter, leave = y0, y1
            if x0 < column + SNAP:
                enter = y0 + (y1 - y0) * (column + SNAP - x0) / (x1 - x0)
            if x1 > column + 1 - SNAP:
                leave = y0 + (y1 - y0) * (column + 1 - SNAP - x0) / (x1 - x0)
            lowest = max(0, math.floor(min(enter, leave) + SNAP))
            for row in range(lowest, min(rows, math.ceil(max(enter, leave) - SNAP))):
                matrix[column, row] = False
