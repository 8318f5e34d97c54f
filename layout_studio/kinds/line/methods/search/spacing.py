"""Positions and costs for a sequence (see track.py) whose blocks may be overfull.

The cost is linear in the positions, with the leans as coefficients. So with even gaps it is best
to push a block's first items left and the others right, leaving the slack where the cost that
crosses it is least. Uneven gaps get the same treatment, which is then valid but not always best.

`ledger` has a row for each block, and `centers` goes by place in the sequence.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import fetch
from layout_studio.kinds.line.methods.search.sequence import Track
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

COST, EXCESS = range(2)


@allocating_kernel
def price_blocks(
    lengths: Floats, blocks: Floats, order: Ints, lean: Floats, ledger: Floats, at: int, end: int
) -> None:
    """Price the blocks between two anchors, for even gaps. Overfull blocks are squeezed."""
    n = len(lengths)
    while at < end:
        block = order[at] - n
        cost = lean[at] * blocks[block, 2]
        load = moment = total = peak = 0.0
        at += 1
        while order[at] < n:
            length = lengths[order[at]]
            moment += lean[at] * (load + length / 2)
            load += length
            total += lean[at]
            peak = max(peak, total)
            at += 1
        slack = blocks[block, 1] - load
        cost += total * blocks[block, 0] + moment
        cost += slack * (total - peak) if slack >= 0 else slack * np.divide(moment, load)
        ledger[block, COST], ledger[block, EXCESS] = cost, -slack


@inline_kernel
def _limits(track: Track, item: int, block: int) -> tuple[float, float]:
    """The least and the greatest centre of an item in a block."""
    row, half = track.limit_rows[item], track.sizes[item] / 2
    return track.limits[row, block, 0] + half, track.limits[row, block, 1] - half


@inline_kernel
def _furthest(
    track: Track, order: Ints, centers: Floats, at: int, limit: float, side: int
) -> float:
    """How far towards `side` (-1 or 1) the items there, and `limit`, let an item go."""
    n, item = len(track.lengths), order[at]
    other, row = at + side, fetch(track.gaps, item, 0)
    while 0 <= other < len(order):
        if order[other] < n:
            halves = (track.sizes[item] + track.sizes[order[other]]) / 2
            reach = side * centers[other] - track.gaps.rows[row, order[other]] - halves
            limit = side * min(side * limit, reach)
            if reach - track.lengths[item] >= side * limit:
                break  # Those beyond are too far away for even the widest gap.
        other += side
    return limit


@allocating_kernel
def _push_right(
    track: Track, order: Ints, lean: Floats, centers: Floats, only_if_cheaper: bool
) -> None:
    n, block = len(track.lengths), len(track.blocks)
    for at in range(len(order) - 1, 0, -1):
        item = order[at]
        if item >= n:
            block -= 1
        elif lean[at] < 0 or not only_if_cheaper:
            latest = _furthest(track, order, centers, at, _limits(track, item, block)[1], 1)
            centers[at] = max(latest, centers[at] if only_if_cheaper else 0.0)


@allocating_kernel
def place(track: Track, order: Ints, lean: Floats, ledger: Floats, centers: Floats) -> None:
    """Find all centres and price all blocks, for any gaps."""
    n, latest = len(track.lengths), np.empty(len(order))
    # These tests stand for False and True: Numba would compile once for each literal.
    _push_right(track, order, lean, latest, len(order) == 0)
    at = 0
    for block in range(len(track.blocks)):
        centers[at] = track.blocks[block, 2]
        at += 1
        split, total, peak, excess = at, 0.0, 0.0, 0.0
        while order[at] < n:
            low, high = _limits(track, order[at], block)
            earliest = _furthest(track, order, centers, at, low, -1)
            excess += max(earliest - high, 0.0)
            centers[at] = min(earliest, high)
            total += lean[at] * max(latest[at] - centers[at], 0.0)
            at += 1
            if total > peak:
                split, peak = at, total
        for pushed in range(split, at):
            centers[pushed] = max(centers[pushed], latest[pushed])
        ledger[block, COST], ledger[block, EXCESS] = 0.0, excess
    _push_right(track, order, lean, centers, len(order) > 0)
    for at in range(len(order) - 1):
        ledger[0, COST] += lean[at] * centers[at]
