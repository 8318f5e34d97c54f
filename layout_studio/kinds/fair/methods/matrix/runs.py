"""Where a row of stands can lie, found from the ground's edges without building the matrix.

The outline blocks a span of rows in each strip that it passes through. A gap between such spans
is usable if the strip's centre line has crossed the outline an odd number of times below it.
The work grows with the ground's perimeter, not with its area.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid

_MOST_SPANS_AT_ONCE = 2_000_000  # Limits the memory that a long, jagged outline takes.


class Runs(NamedTuple):
    """In the strip that starts at `column`, stands fit in the rows from `first` up to `end`."""

    column: Ints
    first: Ints
    end: Ints


def usable_runs(edges: Floats, grid: Grid, slack: float = SNAP) -> Runs:
    """The runs that hold a stand, in order. An edge may reach `slack` cells into a stand."""
    cells = _rightwards(grid.to_cells(edges.reshape(-1, 2)).reshape(-1, 4))
    spans = len(cells) * grid.depth + (cells[:, 2] - cells[:, 0]).sum()
    columns = max(0, grid.columns - grid.depth + 1)
    batches = 1 + int(spans // _MOST_SPANS_AT_ONCE)
    cuts = [columns * batch // batches for batch in range(batches + 1)]
    parts = [_gaps(grid, *_blocked_spans(cells, grid.depth, at, slack)) for at in pairwise(cuts)]
    return Runs(*map(np.concatenate, zip(*parts, strict=True)))


def _gaps(grid: Grid, column: Ints, low: Ints, high: Ints, crosses: Bools) -> Runs:
    # The columns are laid end to end, so that one sort serves them all. The spans' two ends can
    # be sorted apart: there is a gap wherever the nth top lies below the next bottom.
    offsets = column * (grid.rows + 1)
    # A bottom's lowest bit says whether its span crosses the centre line.
    bottoms = np.sort(2 * (offsets + low.clip(0, grid.rows)) + crosses)
    tops = np.sort(offsets + high.clip(0, grid.rows))[:-1]
    inside = np.logical_xor.accumulate(bottoms[:-1] & 1 == 1)
    lengths = (bottoms[1:] >> 1) - tops
    usable = np.flatnonzero(inside & (lengths >= grid.frontage))
    column, first = np.divmod(tops[usable], grid.rows + 1)
    return Runs(column, first, first + lengths[usable])


def _blocked_spans(
    edges: Floats, depth: int, columns: tuple[int, int], slack: float
) -> tuple[Ints, Ints, Ints, Bools]:
    """For each chain in each strip: the column, the rows, and whether it crosses the centre line.

    A chain is a series of edges that runs to the right and only rises or only falls. So the rows
    that it blocks lie between the heights at which it enters and leaves the strip.
    """
    x0, y0, x1, y1 = edges.T
    rises = y1 >= y0
    breaks = np.ones(len(edges) + 1, dtype=np.bool_)
    breaks[1:-1] = (x0[1:] != x1[:-1]) | (y0[1:] != y1[:-1]) | (rises[1:] != rises[:-1])
    firsts, lasts = np.flatnonzero(breaks[:-1]), np.flatnonzero(breaks[1:])
    # Each edge lies in the strips from column `begins` up to `ends`.
    begins = (np.floor(x0 + slack) - depth + 1).clip(*columns).astype(np.int64)
    ends = np.ceil(x1 - slack).clip(*columns).astype(np.int64)
    counts = ends[lasts] - begins[firsts]
    column = np.arange(counts.sum()) - (counts.cumsum() - ends[lasts]).repeat(counts)
    # The number of strips that a chain enters by each edge, and that it leaves by each.
    enters, leaves = ends - begins, ends - begins
    joints = np.flatnonzero(~breaks)
    enters[joints] = ends[joints] - ends[joints - 1]
    leaves[joints - 1] = begins[joints] - begins[joints - 1]
    slope = np.divide(y1 - y0, x1 - x0, out=np.zeros_like(x0), where=x1 > x0)
    left = column.astype(np.float64)
    before = np.maximum(left + slack - x0.repeat(enters), 0)
    beyond = np.maximum(x1.repeat(leaves) - (left + (depth - slack)), 0)
    enter = y0.repeat(enters) + slope.repeat(enters) * before
    leave = y1.repeat(leaves) - slope.repeat(leaves) * beyond
    low = np.floor(np.minimum(enter, leave) + slack).astype(np.int64)
    high = np.ceil(np.maximum(enter, leave) - slack).astype(np.int64)
    middle = left + depth / 2
    crosses = (x0[firsts].repeat(counts) <= middle) & (middle < x1[lasts].repeat(counts))
    return column, low, high, crosses


def _rightwards(edges: Floats) -> Floats:
    """Rows of (x0, y0, x1, y1) with x0 <= x1. Edges that followed each other still do."""
    backwards = edges[:, 0] > edges[:, 2]
    return np.concatenate([edges[~backwards], edges[backwards][::-1, [2, 3, 0, 1]]])
