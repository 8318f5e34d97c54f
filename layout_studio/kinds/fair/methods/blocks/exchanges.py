"""Settles the counts exactly, by exchanging chosen divisions for others of the same shape."""

from collections.abc import Sequence

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.orders import Orders


def best_exchange(
    orders: Orders, chosen: Sequence[int], shapes: Ints, values: Floats, activities: Floats
) -> list[tuple[int, int]]:
    """Old and new divisions: one pair or, if only that brings the mix nearer, two. Or none."""
    used, copies = np.unique(np.array(chosen, int), return_counts=True)
    places, new = np.nonzero(shapes[used, None] == shapes)
    old, total = used[places], activities[list(chosen)].sum(axis=0)
    steps, gains = activities[new] - activities[old], values[new] - values[old]
    penalty = orders.penalty(total)
    merits = gains - orders.penalty(total + steps) + penalty
    if merits.max(initial=0) > tuning.NO_GAIN:
        return [(int(old[merits.argmax()]), int(new[merits.argmax()]))]
    if not penalty:
        return []
    # The smallest changes to the mix, the best paid first.
    few = np.lexsort((-gains, np.abs(steps).sum(axis=1).round(6)))
    few = few[steps[few].any(axis=1)][: tuning.PAIRED_EXCHANGES]
    if not len(few) or len(total) > tuning.PAIRED_ROWS:
        return []
    merits = gains[few, None] + gains[few] + penalty
    merits -= orders.penalty(total + steps[few, None] + steps[few])
    merits[(old[few, None] == old[few]) & (copies[places[few]] < 2)] = 0
    best = few[list(np.unravel_index(merits.argmax(), merits.shape))]
    return [(int(old[at]), int(new[at])) for at in best] if merits.max() > tuning.NO_GAIN else []
