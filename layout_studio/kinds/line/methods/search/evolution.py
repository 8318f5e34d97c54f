"""The search for a bare row: populations bred by ordering.py, each until it goes stale."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.line.methods.search.ordering import breed
from layout_studio.kinds.line.methods.search.record import Record

POPULATION = 40
STALE_CHILDREN = 1500  # A population is replaced after so many children without a better one.


def evolve(record: Record, start: Ints, rng: np.random.Generator) -> Iterator[None]:
    lengths, weights = record.track.lengths, record.track.weights
    n, row = len(lengths), start[1:-1]
    children = max(1, 300_000 // (n + 10) ** 2)
    for population in itertools.count():
        orders = rng.permuted(np.tile(row, (POPULATION, 1)), axis=1)
        if population == 0:
            orders[0] = row
        costs, least, stale = np.full(POPULATION, math.inf), math.inf, 0
        while stale < STALE_CHILDREN:
            breed(lengths, weights, orders, costs, children, int(rng.integers(2**31)))
            fittest = costs.argmin()
            stale = 0 if costs[fittest] < least else stale + children
            least = costs[fittest]
            record.note(np.concatenate([[n], orders[fittest], [n + 1]]), least)
            yield
