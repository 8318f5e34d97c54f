"""A memetic search for the order of a row without zones, in which the items touch.

In a given order the cost is the sum of position times `lean`: an item's links to the left less
those to the right. Swapping neighbours changes two leans, so it is priced in O(1), and all
insertions of all items in O(n²). Children of two orders descend by insertions to a local optimum
and replace the worst of the population.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix, fetch
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

DESCENT_WORK = 10_000_000  # Swaps priced in one descent at most, so that a stop is prompt.


@allocating_kernel
def below(limit: int) -> int:
    return int(np.random.random() * limit)


@allocating_kernel
def measure_leans(weights: Matrix, order: Ints, lean: Floats) -> None:
    """The order must hold everything that its entries are linked to."""
    rank = np.empty(len(weights.starts), np.int64)
    for at in range(len(order)):
        rank[order[at]] = at
    for at in range(len(order)):
        total = 0.0
        # Unsigned indices spare the test for negative ones.
        first, end = np.uint64(weights.starts[order[at]]), np.uint64(weights.starts[order[at] + 1])
        for entry in range(first, end):
            on_left = rank[np.uint64(weights.other[entry])] < at
            total += weights.values[entry] * (2 * on_left - 1)
        lean[at] = total


@inline_kernel
def shift(weights: Matrix, order: Ints, lean: Floats, source: int, target: int) -> None:
    """Move one entry of the order to another place, and keep the leans in step."""
    moved, own = order[source], lean[source]
    row = fetch(weights, moved, 0)
    step = 1 if target > source else -1
    while source != target:
        passed = order[source + step]
        change = 2 * step * weights.rows[row, passed]
        order[source], lean[source] = passed, lean[source + step] - change
        own += change
        source += step
    order[target], lean[target] = moved, own


@inline_kernel
def _best_place(
    lengths: Floats, weights: Matrix, order: Ints, lean: Floats, source: int, noise: float
) -> int:
    moved = order[source]
    row = fetch(weights, moved, 0)
    length, best, target = lengths[moved], -noise, source
    for step in (1, -1):
        own, change = step * lean[source], 0.0
        for at in range(source + step, len(order) if step > 0 else -1, step):
            weight = weights.rows[row, order[at]]
            change += lengths[order[at]] * (own + weight) - length * (step * lean[at] - weight)
            own += 2 * weight
            if change < best:
                best, target = change, at
    return target


@allocating_kernel
def _cost(lengths: Floats, order: Ints, lean: Floats) -> float:
    cost = edge = 0.0
    for at in range(len(order)):
        cost += lean[at] * (edge + lengths[order[at]] / 2)
        edge += lengths[order[at]]
    return cost


@allocating_kernel
def descend(lengths: Floats, weights: Matrix, order: Ints) -> float:
    """Reinsert items at their best places until none moves, and return the cost."""
    n = len(order)
    lean = np.empty(n)
    measure_leans(weights, order, lean)
    noise = 1e-12 * abs(_cost(lengths, order, lean))
    source = settled = 0
    for _ in range(DESCENT_WORK // n):
        target = _best_place(lengths, weights, order, lean, source, noise)
        shift(weights, order, lean, source, target)
        settled = settled + 1 if target == source else 0
        if settled == n:
            break
        source = (source + 1) % n
    return _cost(lengths, order, lean)


@allocating_kernel
def _cross(mother: Ints, father: Ints, child: Ints) -> None:
    """Some items keep the mother's places; the others fill in, in the father's order."""
    n = len(child)
    rank, kept = np.empty(n, np.int64), np.empty(n, np.bool_)
    first, last, scattered = below(n), below(n), below(2) == 0
    for at in range(n):
        rank[mother[at]] = at
        kept[at] = below(2) == 0 if scattered else (at < first) == (at < last)
    agreement = 0.0
    for at in range(n):
        agreement += (at - (n - 1) / 2) * rank[father[at]]
    taken = 0
    for at in range(n):
        child[at] = mother[at]
        while not kept[at]:
            # A row and its mirror image cost the same, so read the father the mother's way.
            child[at] = father[taken if agreement >= 0 else n - 1 - taken]
            taken += 1
            if not kept[rank[child[at]]]:
                break


@allocating_kernel
def _mutate(order: Ints) -> None:
    n = len(order)
    if below(3) == 0:
        first, last = below(n), below(n)
        while first < last:
            order[first], order[last] = order[last], order[first]
            first, last = first + 1, last - 1
    for _ in range(below(n // 8 + 2)):
        one, other = below(n), below(n)
        order[one], order[other] = order[other], order[one]


@allocating_kernel
def breed(
    lengths: Floats, weights: Matrix, orders: Ints, costs: Floats, children: int, seed: int
) -> None:
    """Improve a population. Members of infinite cost have yet to descend, and go first."""
    np.random.seed(seed)
    child = np.empty(len(lengths), np.int64)
    for _ in range(children):
        worst = 0
        for member in range(len(costs)):
            if costs[member] > costs[worst]:
                worst = member
        if costs[worst] == np.inf:
            costs[worst] = descend(lengths, weights, orders[worst])
            continue
        _cross(orders[below(len(costs))], orders[below(len(costs))], child)
        _mutate(child)
        cost = descend(lengths, weights, child)
        welcome = cost < costs[worst]
        for known in costs:
            welcome &= abs(cost - known) > 1e-11 * cost
        if welcome:
            costs[worst] = cost
            for at in range(len(child)):
                orders[worst, at] = child[at]
