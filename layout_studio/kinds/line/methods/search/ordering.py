"""Moving items within an order, and the descent by such moves.

In a given order, the cost is the sum of each entry's position times its slope: the rate of its
links to the left less that of its links to the right. Swapping neighbours changes just their two
slopes, so it is priced in O(1), and all insertions of all items in O(n²).
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix, fetch
from layout_studio.kinds.line.methods.search.sequence import Items
from layout_studio.kinds.line.methods.search.tuning import DESCENT_WORK
from layout_studio.solving.compiled import inline_kernel, kernel


@kernel
def random_below(limit: int) -> int:
    return int(np.random.random() * limit)


@kernel
def measure_slopes(weights: Matrix, order: Ints, slopes: Floats, rank: Ints) -> None:
    """The order must hold everything that its entries are linked to."""
    for at in range(len(order)):
        rank[order[at]] = at
    for at in range(len(order)):
        total = 0.0
        # Unsigned indices spare the test for negative ones.
        first, end = np.uint64(weights.starts[order[at]]), np.uint64(weights.starts[order[at] + 1])
        for entry in range(first, end):
            on_left = rank[np.uint64(weights.other[entry])] < at
            total += weights.values[entry] * (2 * on_left - 1)
        slopes[at] = total


@inline_kernel
def shift(weights: Matrix, order: Ints, slopes: Floats, source: int, target: int) -> None:
    """Move one entry of the order to another place, and keep the slopes in step."""
    moved, own = order[source], slopes[source]
    row = fetch(weights, moved, 0)
    step = 1 if target > source else -1
    while source != target:
        passed = order[source + step]
        change = 2 * step * weights.rows[row, passed]
        order[source], slopes[source] = passed, slopes[source + step] - change
        own += change
        source += step
    order[target], slopes[target] = moved, own


@inline_kernel
def _best_place(items: Items, order: Ints, slopes: Floats, source: int, noise: float) -> int:
    lengths, weights = items
    row = fetch(weights, order[source], 0)
    length, best, target = lengths[order[source]], -noise, source
    for step in (1, -1):
        own, change = step * slopes[source], 0.0
        for at in range(source + step, len(order) if step > 0 else -1, step):
            weight = weights.rows[row, order[at]]
            change += lengths[order[at]] * (own + weight) - length * (step * slopes[at] - weight)
            own += 2 * weight
            if change < best:
                best, target = change, at
    return target


@kernel
def _cost(lengths: Floats, order: Ints, slopes: Floats) -> float:
    cost = edge = 0.0
    for at in range(len(order)):
        cost += slopes[at] * (edge + lengths[order[at]] / 2)
        edge += lengths[order[at]]
    return cost


@kernel
def descend(items: Items, order: Ints, slopes: Floats, rank: Ints) -> float:
    """In a row of touching items, move each to its best place until none moves. Gives the cost."""
    n = len(order)
    measure_slopes(items.weights, order, slopes, rank)
    noise = 1e-12 * abs(_cost(items.lengths, order, slopes))
    source = settled = 0
    for _ in range(DESCENT_WORK // n):
        target = _best_place(items, order, slopes, source, noise)
        shift(items.weights, order, slopes, source, target)
        settled = settled + 1 if target == source else 0
        if settled == n:
            break
        source = (source + 1) % n
    return _cost(items.lengths, order, slopes)
