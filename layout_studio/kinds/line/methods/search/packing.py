"""Sharing out the items among the blocks so that all fit, whatever the cost.

Best fit is plain NumPy and knows the true gaps. Trading fills tight blocks that it cannot: two
blocks pool some of their items, and take the split that overfills them least. Ties are broken at
random, so overflow wanders from block to block until it reaches one with spare room.
"""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods import BASIC
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search.ordering import random_below
from layout_studio.kinds.line.methods.search.sequence import Encoding
from layout_studio.kinds.line.methods.search.tuning import POOL, TRADES_PER_STEP
from layout_studio.solving.compiled import kernel
from layout_studio.solving.run import Run

NONE = -1


def offer_first_layout(instance: Instance, encoding: Encoding, order: Ints, run: Run) -> None:
    """Try the items in the user's order, and then the longest first."""
    # With gaps, items on both sides of a narrow zone may come too close. The score decides.
    tentative = not instance.features <= BASIC
    for attempt in (order, longest_first(instance)):
        centers, _, fits = best_fit(instance, encoding, attempt, run)
        if fits and run.offer(instance.placements(centers), tentative=tentative):
            return


def longest_first(instance: Instance) -> Ints:
    """Of equally long items, those with gaps of their own go first, while they have a choice."""
    return np.lexsort((-np.diff(instance.gaps.starts[: len(instance) + 1]), -instance.lengths))


def best_fit(
    instance: Instance, encoding: Encoding, order: Ints, run: Run
) -> tuple[Floats, Ints, bool]:
    """Add each item to the block that it fills best, or else overfill the roomiest.

    Returns the centres, the blocks, and whether all items fit.
    """
    n, lengths, gaps, fits = len(instance), instance.lengths, encoding.gaps, True
    centers, homes = np.zeros(n), np.full(instance.gaps.size, -1)
    reached = np.full(len(encoding.blocks.rooms), -np.inf)
    for item in order.tolist():
        run.checkpoint()
        row = gaps.limit_rows[item]
        starts, ends = np.maximum(gaps.lows[row], reached), gaps.highs[row].copy()
        for other, gap in zip(*instance.gaps.partners(item), strict=True):
            if (home := homes[other]) >= 0:
                reach = lengths[other] / 2 + gap
                starts[home:] = np.maximum(starts[home:], centers[other] + reach)
                ends[:home] = np.minimum(ends[:home], centers[other] - reach)
        spare = ends - starts - lengths[item]
        block = np.where(spare >= -instance.tolerance, spare, np.inf).argmin()
        if spare[block] < -instance.tolerance:
            block, fits = spare.argmax(), False
        homes[item], centers[item] = block, starts[block] + lengths[item] / 2
        reached[block] = starts[block] + lengths[item] + instance.problem.clearance
    return centers, homes[:n], fits


class Bins(NamedTuple):
    """Each block's items form a linked list: the first is in `heads`, and the next in `nexts`."""

    lengths: Floats
    homes: Ints
    spare: Floats
    heads: Ints
    nexts: Ints
    pool: Ints
    loads: Floats  # For each split of the pool, the length that goes to the first block.

    @classmethod
    def of(cls, line: Encoding, homes: Ints) -> Self:
        lengths, rooms = line.items.lengths, line.blocks.rooms
        spare, heads = rooms - np.bincount(homes, lengths, len(rooms)), np.full(len(rooms), NONE)
        pool, loads = np.empty(POOL, np.int64), np.zeros(1 << POOL)
        return cls(lengths, homes, spare, heads, np.empty_like(homes), pool, loads)


@kernel
def pack(bins: Bins, tolerance: float, seed: int) -> bool:
    """Change `homes`, the block of each item, and return whether everything fits."""
    np.random.seed(seed)
    _, homes, spare, heads, nexts, pool, _ = bins
    for item in range(len(homes)):
        nexts[item], heads[homes[item]] = heads[homes[item]], item
    for _ in range(TRADES_PER_STEP):
        one, other = _overfull_block(spare, tolerance), random_below(len(spare))
        if one < 0:
            return True
        if random_below(2):
            one = random_below(len(spare))
        if one != other:
            size = _draw_pool(heads, nexts, one, other, pool)
            _trade(bins, size, one, other, tolerance)
    return False


@kernel
def _overfull_block(spare: Floats, tolerance: float) -> int:
    """One at random, or -1 if there is none."""
    first = random_below(len(spare))
    for block in range(first, first + len(spare)):
        if spare[block % len(spare)] < -tolerance:
            return block % len(spare)
    return -1


@kernel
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
            if random_below(left) < POOL - size:
                pool[size] = item
                size += 1
            else:
                nexts[item], heads[block] = heads[block], item
            left, item = left - 1, following
    return size


@kernel
def _trade(bins: Bins, size: int, one: int, other: int, noise: float) -> None:
    """A split is a bit mask of the pooled items that go to block `one`."""
    lengths, homes, spare, heads, nexts, pool, loads = bins
    for bit in range(size):
        spare[homes[pool[bit]]] += lengths[pool[bit]]
        for split in range(1 << bit):
            loads[split | 1 << bit] = loads[split] + lengths[pool[bit]]
    best, least, ties, total = 0, np.inf, 0, loads[(1 << size) - 1]
    for split in range(1 << size):
        load = loads[split]
        overflow = max(load - spare[one], 0.0) + max(total - load - spare[other], 0.0)
        if overflow < least - noise:
            least, ties = overflow, 0
        if overflow <= least + noise:
            ties += 1
            best = split if random_below(ties) == 0 else best
    for bit in range(size):
        item, home = pool[bit], one if best >> bit & 1 else other
        homes[item], nexts[item], heads[home] = home, heads[home], item
        spare[home] -= lengths[item]
