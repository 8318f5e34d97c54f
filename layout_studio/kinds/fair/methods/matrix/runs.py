"""Where a row of stands can lie, found from the ground's edges without building the matrix.

Every edge blocks a span of rows for each strip that it passes through. A gap between such spans
is usable if the strip's centre line has crossed an odd number of edges below it. The work grows
with the ground's perimeter, not with its area.
"""

import math

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid
from layout_studio.solving.compiled import allocating_kernel


def usable_runs(edges: Floats, grid: Grid, slack: float = SNAP) -> Ints:
    """Rows of (column, first row, one past the last) that hold a stand from that column.

    An edge may reach `slack` cells into a stand.
    """
    cells = grid.to_cells(edges.reshape(-1, 2)).reshape(-1, 4)
    spans = _blocked_spans(cells, max(0, grid.columns - grid.depth + 1), grid.depth, slack)
    spans[:, 1:3] = spans[:, 1:3].clip(0, grid.rows)
    # Laid end to end, all the columns are swept at once.
    offsets = spans[:, 0] * (grid.rows + 1)
    order = np.argsort(offsets + spans[:, 1], kind="stable")
    (column, low, high, crossings), offsets = spans[order].T, offsets[order]
    first = (np.maximum.accumulate(offsets + high) - offsets)[:-1]
    inside = np.cumsum(crossings)[:-1] % 2 == 1
    usable = inside & (low[1:] - first >= grid.frontage)
    return np.column_stack([column[1:][usable], first[usable], low[1:][usable]])


@allocating_kernel
def _blocked_spans(edges: Floats, columns: int, depth: int, slack: float) -> Ints:
    """Rows of (column, low, high, crossings). Edges that follow each other share a span."""
    spans = np.empty((4 * columns, 4), dtype=np.int64)
    latest = np.full(columns, -1, dtype=np.int64)
    count = 0
    for edge in range(len(edges)):
        x0, y0, x1, y1 = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
        if x0 > x1:
            x0, y0, x1, y1 = x1, y1, x0, y0
        if count + columns > len(spans):
            spans = np.concatenate((spans, spans))
        slope = (y1 - y0) / (x1 - x0) if x1 > x0 else 0.0
        leftmost = max(0, math.floor(x0 + slack) - depth + 1)
        for column in range(leftmost, min(columns, math.ceil(x1 - slack))):
            enter = y0 + slope * max(0.0, column + slack - x0)
            leave = y1 - slope * max(0.0, x1 - (column + depth - slack))
            low = math.floor(min(enter, leave) + slack)
            high = math.ceil(max(enter, leave) - slack)
            at = latest[column]
            if at < 0 or low > spans[at, 2] or high < spans[at, 1]:
                at = latest[column] = count
                spans[at, 0], spans[at, 1], spans[at, 2], spans[at, 3] = column, low, high, 0
                count += 1
            spans[at, 1], spans[at, 2] = min(spans[at, 1], low), max(spans[at, 2], high)
            spans[at, 3] += x0 <= column + depth / 2 < x1
    return spans[:count]
