"""Dynamic programming over subsets: a bound on the cost of the items still to be placed.

Items are placed from left to right. The state is the set placed (a bit mask) and the room skipped
so far. Once it is known which items lie to its left, an item's share of the cost is linear in its
centre, so the shares simply add up.

Skipped room is kept on a grid, and an item may use the grid points on both sides of any place
where it fits. Rounding a layout to the grid at a random threshold keeps its order and its expected
cost. So the table, read by linear interpolation, is a lower bound that a finer grid tightens.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.exact.tuning import TABLE_SLICE
from layout_studio.kinds.line.methods.relaxation import Relaxation
from layout_studio.solving.compiled import kernel

DROPPED = -1


class Table(NamedTuple):
    """`costs[rows[placed], j]` is the bound when the items placed have skipped j * `step`.

    Skipped room counts from `origin`. A set that begins no better layout has the row DROPPED.
    """

    rows: NDArray[np.int32]
    costs: Floats
    origin: float
    step: float


def empty_table(line: Relaxation, sets: int, cells: int) -> Table:
    margin = 2 * line.tolerance
    room = max(0.0, line.ends[-1] - line.starts[0] - line.lengths.sum()) + 2 * margin
    rows = np.full(1 << len(line.lengths), DROPPED, dtype=np.int32)
    return Table(rows, np.empty((sets + 1, cells + 1)), line.starts[0] - margin, room / cells)


def useful_room(table: Table, opposite: Table, limit: float) -> tuple[float, float] | None:
    """The least and the most room that a layout cheaper than `limit` skips; None if none is.

    Skipped room only grows along the line, so it is least at the first item and most at the last.
    Only the sets of one item, and of all but one, need be read. The tables must share a grid.
    """
    everything = len(table.rows) - 1
    singles = [1 << item for item in range(everything.bit_length())]
    firsts: list[int] = []
    lasts: list[int] = []
    for useful, sets in ((firsts, singles), (lasts, [everything ^ one for one in singles])):
        for placed in sets:
            row, before = table.rows[placed], opposite.rows[everything ^ placed]
            if DROPPED not in (row, before):
                through = table.costs[row] + opposite.costs[before, ::-1]
                useful += np.flatnonzero(through < limit).tolist()
    if not (firsts and lasts):
        return None
    return (min(firsts) - 1) * table.step, (max(lasts) + 1) * table.step


@kernel
def fill(
    line: Relaxation, table: Table, opposite: Table, placed: int, used: int, limit: float
) -> tuple[int, int]:
    """Fill in some sets from `placed` downwards. Returns the next set and the rows in use.

    `opposite` is a table for the mirrored line, or has no rows. Together the two bound all the
    layouts that begin with a set, which is dropped if none costs less than `limit`.
    """
    everything, work = len(table.rows) - 1, 0
    effort = len(line.lengths) * (table.costs.shape[1] + 8 * len(line.starts))
    while placed >= 0 and work < TABLE_SLICE:
        work += 4
        before = opposite.rows[everything ^ placed] if len(opposite.rows) else 0
        if before != DROPPED:
            work += effort
            row = table.costs[used]
            for j in range(len(row)):
                row[j] = 0.0 if placed == everything else np.inf
            _try_next_items(line, table, placed, row)
            least = _through(row, opposite.costs[before]) if len(opposite.rows) else -np.inf
            if row[0] < np.inf and least < limit:
                table.rows[placed] = used
                used += 1
        placed -= 1
    return placed, used


@kernel
def balance(weights: Floats, placed: int, item: int) -> float:
    """The rate of an item's links to the items placed, less that of its links to the rest."""
    total = 0.0
    for other in range(len(weights)):
        total += weights[item, other] * (2 * (placed >> other & 1) - 1)
    return total


@kernel
def interpolate(row: Floats, at: float) -> float:
    below = min(max(int(at), 0), len(row) - 1)
    share = at - below
    if share <= 0 or below == len(row) - 1:
        return float(row[below])
    return float((1 - share) * row[below] + share * row[below + 1])


@kernel
def _try_next_items(line: Relaxation, table: Table, placed: int, row: Floats) -> None:
    lengths, weights, starts, ends, slopes, bases, tolerance = line
    rows, costs, edge, step = table
    last, per_step = len(row) - 1, 1 / step
    for item in range(len(lengths)):
        edge += lengths[item] * (placed >> item & 1)
    for item in range(len(lengths)):
        after = rows[placed | 1 << item]
        if placed >> item & 1 or after == DROPPED:
            continue
        rate, center = balance(weights, placed, item), edge + lengths[item] / 2
        for block in range(len(starts)):
            low = (starts[block] - 2 * tolerance - edge) * per_step
            high = (ends[block] + 2 * tolerance - lengths[item] - edge) * per_step
            if low > high or high < 0 or low > last:
                continue
            slope = rate + slopes[item, block]
            base, rise = slope * center + bases[item, block], slope * step
            # Unsigned indices spare the test for negative ones, so the loop can be vectorised.
            for j in range(np.uint32(max(low, 0.0)), np.uint32(math.ceil(min(high, last)) + 1)):
                row[j] = min(row[j], costs[after, j] + base + rise * j)
    for j in range(last - 1, -1, -1):
        row[j] = min(row[j], row[j + 1])


@kernel
def _through(row: Floats, before: Floats) -> float:
    """The least cost of a whole layout: `row` bounds its right part, and `before` its left."""
    last, least = len(row) - 1, np.inf
    scale = (len(before) - 1) / last
    for j in range(last + 1):
        least = min(least, row[j] + interpolate(before, (last - j) * scale))
    return least
