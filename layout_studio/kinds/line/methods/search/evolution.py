"""A memetic algorithm for a plain row, in which the items touch.

A child of two random orders is mutated, descends to a local optimum, and replaces the worst of the
population unless it repeats a member. A population that has gone stale is replaced.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.search.ordering import descend, random_below
from layout_studio.kinds.line.methods.search.sequence import Items
from layout_studio.kinds.line.methods.search.tuning import BREEDING_WORK, POPULATION, STALE_CHILDREN
from layout_studio.kinds.line.methods.search.worker import Worker
from layout_studio.solving.compiled import kernel

HONOURS = frozenset({"items", "links", "clearance", "gaps"})  # Gaps only if they are even.


class Child(NamedTuple):
    """Work space. `inherited` marks the places that keep the mother's item."""

    order: Ints
    inherited: Ints
    rank: Ints
    slopes: Floats


def evolve(worker: Worker, start: Ints) -> Iterator[None]:
    n, row = len(worker.instance), start[1:-1]
    children = max(1, BREEDING_WORK // (n + 10) ** 2)
    child = Child(row.copy(), row.copy(), row.copy(), np.empty(n))
    for population in itertools.count():
        orders = worker.rng.permuted(np.tile(row, (POPULATION, 1)), axis=1)
        if population == 0:
            orders[0] = row
        costs, least, stale = np.full(POPULATION, math.inf), math.inf, 0
        while stale < STALE_CHILDREN:
            _breed(worker.encoding.items, orders, costs, child, children, worker.seed())
            fittest = costs.argmin()
            stale = 0 if costs[fittest] < least else stale + children
            least = costs[fittest]
            worker.note(least, np.concatenate([[n], orders[fittest], [n + 1]]))
            yield


@kernel
def _breed(items: Items, orders: Ints, costs: Floats, child: Child, count: int, seed: int) -> None:
    """Members of infinite cost have yet to descend, and go first."""
    np.random.seed(seed)
    for _ in range(count):
        worst = 0
        for member in range(len(costs)):
            if costs[member] > costs[worst]:
                worst = member
        if costs[worst] == np.inf:
            costs[worst] = descend(items, orders[worst], child.slopes, child.rank)
            continue
        _cross(orders[random_below(len(costs))], orders[random_below(len(costs))], child)
        _mutate(child.order)
        cost = descend(items, child.order, child.slopes, child.rank)
        accepted = cost < costs[worst]
        for known in costs:
            accepted &= abs(cost - known) > 1e-11 * cost
        if accepted:
            costs[worst] = cost
            for at in range(len(child.order)):
                orders[worst, at] = child.order[at]


@kernel
def _cross(mother: Ints, father: Ints, child: Child) -> None:
    """Some items keep the mother's places; the others fill in, in the father's order."""
    n, (order, inherited, rank, _) = len(mother), child
    first, last, scattered = random_below(n), random_below(n), random_below(2) == 0
    for at in range(n):
        rank[mother[at]] = at
        inherited[at] = random_below(2) == 0 if scattered else (at < first) == (at < last)
    agreement = 0.0
    for at in range(n):
        agreement += (at - (n - 1) / 2) * rank[father[at]]
    taken = 0
    for at in range(n):
        order[at] = mother[at]
        while not inherited[at]:
            # A row and its mirror image cost the same, so read the father the mother's way.
            order[at] = father[taken if agreement >= 0 else n - 1 - taken]
            taken += 1
            if not inherited[rank[order[at]]]:
                break


@kernel
def _mutate(order: Ints) -> None:
    """Sometimes reverse a stretch, and swap a few pairs."""
    n = len(order)
    if random_below(3) == 0:
        first, last = random_below(n), random_below(n)
        while first < last:
            order[first], order[last] = order[last], order[first]
            first, last = first + 1, last - 1
    for _ in range(random_below(n // 8 + 2)):
        one, other = random_below(n), random_below(n)
        order[one], order[other] = order[other], order[one]
