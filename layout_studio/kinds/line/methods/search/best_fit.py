"""Best fit decreasing with the true gaps: for blocks that are too many or too full for packing."""

from collections.abc import Generator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search.sequence import Track

ITEMS_PER_STEP = 200


def best_fit(instance: Instance, track: Track) -> Generator[None, None, tuple[Floats, Ints]]:
    """Add each item to the block that it fills best. Returns the centres and the blocks.

    Of equally long items, those with gaps of their own go first, while they have a choice.
    One that fits nowhere overfills the roomiest block.
    """
    n, lengths = len(instance), instance.lengths
    centers, homes = np.zeros(n), np.full(instance.gaps.size, -1)
    reached = np.full(len(track.blocks), -np.inf)
    order = np.lexsort((-np.diff(instance.gaps.starts[: n + 1]), -lengths))
    for count, item in enumerate(order.tolist(), 1):
        lows, highs = track.limits[track.limit_rows[item]].T
        starts, ends = np.maximum(lows, reached), highs.copy()
        for other, gap in zip(*instance.gaps.partners(item), strict=True):
            if (home := homes[other]) >= 0:
                reach = lengths[other] / 2 + gap
                starts[home:] = np.maximum(starts[home:], centers[other] + reach)
                ends[:home] = np.minimum(ends[:home], centers[other] - reach)
        spare = ends - starts - lengths[item]
        block = np.where(spare >= -track.tolerance, spare, np.inf).argmin()
        if spare[block] < -track.tolerance:
            block = spare.argmax()
        homes[item], centers[item] = block, starts[block] + lengths[item] / 2
        reached[block] = starts[block] + lengths[item] + instance.problem.clearance
        if count % ITEMS_PER_STEP == 0:
            yield
    return centers, homes[:n]
