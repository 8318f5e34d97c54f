"""Sharing out the items among the blocks so that all fit, whatever the cost.

Two blocks pool some of their items, and take the split that overfills them least. Ties are broken
at random, which passes the overflow and the spare room around until they meet.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.search.ordering import below
from layout_studio.solving.compiled import allocating_kernel

POOL = 8  # The most items pooled; all their splits are tried.
NONE = -1


@allocating_kernel
def pack(
    lengths: Floats, rooms: Floats, homes: Ints, tolerance: float, trades: int, seed: int
) -> bool:
    """Change `homes`, the block of each item, and return whether everything fits."""
    np.random.seed(seed)
    spare, pool = rooms.copy(), np.empty(POOL, np.int64)
    # Each block's items form a list: the first is in `heads`, and each one's next in `nexts`.
    heads, nexts = np.full(len(rooms), NONE), np.empty(len(lengths), np.int64)
    for item in range(len(lengths)):
        spare[homes[item]] -= lengths[item]
        nexts[item], heads[homes[item]] = heads[homes[item]], item
    for _ in range(trades):
        one, other = _overfull_block(spare, tolerance), below(len(rooms))
        if one < 0:
            return True
        if below(2):
            one = below(len(rooms))
        if one != other:
            size = _draw_pool(heads, nexts, one, other, pool)
            _trade(lengths, homes, spare, pool[:size], one, other, tolerance)
            for item in pool[:size]:
                nexts[item], heads[homes[item]] = heads[homes[item]], item
    return False


@allocating_kernel
def _overfull_block(spare: Floats, tolerance: float) -> int:
    """One at random, or -1 if there is none."""
    first = below(len(spare))
    for block in range(first, first + len(spare)):
        if spare[block % len(spare)] < -tolerance:
            return block % len(spare)
    return -1


@allocating_kernel
def _draw_pool(heads: Ints, nexts: Ints, one: int, other: int, pool: Ints) -> int:
    """Move a random sample of two blocks' items from their lists to the pool; return its size."""
    left = size = 0
    for block in (one, other):
        item = heads[block]
        while item != NONE:
            left, item = left + 1, nexts[item]
    for block in (one, other):
        item, heads[block] = heads[block], NONE
        while item != NONE:
            following = nexts[item]
            if below(left) < POOL - size:
                pool[size] = item
                size += 1
            else:
                nexts[item], heads[block] = heads[block], item
            left, item = left - 1, following
    return size


@allocating_kernel
def _trade(
    lengths: Floats, homes: Ints, spare: Floats, pool: Ints, one: int, other: int, noise: float
) -> None:
    """A split is a bit mask of the pooled items that go to block `one`."""
    loads = np.zeros(1 << len(pool))
    for bit, item in enumerate(pool):
        spare[homes[item]] += lengths[item]
        for split in range(1 << bit):
            loads[split | 1 << bit] = loads[split] + lengths[item]
    best, least, ties = 0, np.inf, 0
    for split, load in enumerate(loads):
        excess = max(load - spare[one], 0.0) + max(loads[-1] - load - spare[other], 0.0)
        if excess < least - noise:
            least, ties = excess, 0
        if excess <= least + noise:
            ties += 1
            best = split if below(ties) == 0 else best
    for bit, item in enumerate(pool):
        homes[item] = one if best >> bit & 1 else other
        spare[homes[item]] -= lengths[item]
