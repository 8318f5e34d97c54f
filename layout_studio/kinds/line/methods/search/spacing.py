"""Positions and costs for a sequence whose blocks may be overfull.

The cost is linear in the positions (see ordering.py). So with even gaps it is best to push a
block's first items left and the others right, leaving the spare room where the fewest links cross.
Uneven gaps get the same treatment, which is then valid but not always best.
"""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import fetch
from layout_studio.kinds.line.methods.search.ordering import measure_slopes
from layout_studio.kinds.line.methods.search.sequence import Blocks, Gaps, Items
from layout_studio.solving.compiled import inline_kernel, kernel


class State(NamedTuple):
    """A sequence with the slope at each place, and the cost and the overflow of each block."""

    order: Ints
    slopes: Floats
    costs: Floats
    overflows: Floats

    @classmethod
    def of(cls, order: Ints, blocks: Blocks) -> Self:
        costs, overflows = np.zeros((2, len(blocks.rooms)))
        return cls(order.copy(), np.zeros(len(order)), costs, overflows)


class Scratch(NamedTuple):
    """Work space, with an element for each entry of a sequence."""

    rank: Ints
    centers: Floats
    rightmost: Floats

    @classmethod
    def of(cls, size: int) -> Self:
        return cls(np.zeros(size, np.int64), np.zeros(size), np.zeros(size))


@kernel
def price_blocks(lengths: Floats, blocks: Blocks, state: State, at: int, end: int) -> None:
    """Price the blocks between two anchors, for even gaps. Overfull blocks are squeezed."""
    n, order, slopes = len(lengths), state.order, state.slopes
    while at < end:
        block = order[at] - n
        cost = slopes[at] * blocks.anchors[block]
        load = moment = total = peak = 0.0
        at += 1
        while order[at] < n:
            length = lengths[order[at]]
            moment += slopes[at] * (load + length / 2)
            load += length
            total += slopes[at]
            peak = max(peak, total)
            at += 1
        spare = blocks.rooms[block] - load
        cost += total * blocks.starts[block] + moment
        cost += spare * (total - peak) if spare >= 0 else spare * np.divide(moment, load)
        state.costs[block], state.overflows[block] = cost, -spare


@kernel
def decode(items: Items, blocks: Blocks, gaps: Gaps, state: State, scratch: Scratch) -> None:
    measure_slopes(items.weights, state.order, state.slopes, scratch.rank)
    place(items.lengths, blocks, gaps, state, scratch)


@kernel
def place(lengths: Floats, blocks: Blocks, gaps: Gaps, state: State, scratch: Scratch) -> None:
    """For any gaps: find the centre at each place. The whole cost goes to the first block."""
    (order, slopes, costs, overflows), (_, centers, rightmost) = state, scratch
    _push_right(lengths, gaps, state, rightmost, False)
    at = 0
    for block in range(len(costs)):
        centers[at] = blocks.anchors[block]
        at += 1
        split, total, peak, overflow = at, 0.0, 0.0, 0.0
        while order[at] < len(lengths):
            low, high = _limits(gaps, order[at], block)
            leftmost = _furthest(lengths, gaps, order, centers, at, low, -1)
            overflow += max(leftmost - high, 0.0)
            centers[at] = min(leftmost, high)
            total += slopes[at] * max(rightmost[at] - centers[at], 0.0)
            at += 1
            if total > peak:
                split, peak = at, total
        for pushed in range(split, at):
            centers[pushed] = max(centers[pushed], rightmost[pushed])
        costs[block], overflows[block] = 0.0, overflow
    _push_right(lengths, gaps, state, centers, True)
    for at in range(len(order) - 1):
        costs[0] += slopes[at] * centers[at]


@kernel
def _push_right(
    lengths: Floats, gaps: Gaps, state: State, centers: Floats, only_if_cheaper: bool
) -> None:
    order, block = state.order, len(state.costs)
    for at in range(len(order) - 1, 0, -1):
        if order[at] >= len(lengths):
            block -= 1
        elif state.slopes[at] < 0 or not only_if_cheaper:
            _, high = _limits(gaps, order[at], block)
            rightmost = _furthest(lengths, gaps, order, centers, at, high, 1)
            centers[at] = max(rightmost, centers[at] if only_if_cheaper else 0.0)


@inline_kernel
def _limits(gaps: Gaps, item: int, block: int) -> tuple[float, float]:
    """The least and the greatest centre of an item in a block."""
    row, half = gaps.limit_rows[item], gaps.sizes[item] / 2
    return gaps.lows[row, block] + half, gaps.highs[row, block] - half


@inline_kernel
def _furthest(
    lengths: Floats, gaps: Gaps, order: Ints, centers: Floats, at: int, limit: float, side: int
) -> float:
    """How far towards `side` (-1 or 1) the items there, and `limit`, let an item go."""
    item = order[at]
    other, row = at + side, fetch(gaps.distances, item, 0)
    while 0 <= other < len(order):
        if order[other] < len(lengths):
            halves = (gaps.sizes[item] + gaps.sizes[order[other]]) / 2
            reach = side * centers[other] - gaps.distances.rows[row, order[other]] - halves
            limit = side * min(side * limit, reach)
            if reach - lengths[item] >= side * limit:
                break  # Those beyond are too far away for even the widest gap.
        other += side
    return limit
