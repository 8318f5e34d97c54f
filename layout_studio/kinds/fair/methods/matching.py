"""Gives each point a place of its own, with little movement in all."""

import math

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats, Ints
from layout_studio.solving.compiled import allocating_kernel

# The exact method takes cubic time, so more points than this are split into halves first.
_MOST_AT_ONCE = 128


def nearest_places(points: Floats, places: Floats, tolls: Floats, checkpoint: Checkpoint) -> Ints:
    """The index of each point's place. There must be enough places; each costs its toll extra."""
    checkpoint()
    if len(points) <= _MOST_AT_ONCE:
        return _cheapest_assignment(points, places, tolls)
    axis, half = np.ptp(points, axis=0).argmax(), len(points) // 2
    point_order, place_order = (
        np.lexsort((these[:, 1 - axis], these[:, axis])) for these in (points, places)
    )
    # Points in line with the cut stay together, or half of them would lose their nearest places.
    along = points[point_order, axis]
    gaps = np.diff(along)[half // 2 : half + half // 2]
    half = half // 2 + int(gaps.argmax()) + 1
    below = np.searchsorted(places[place_order, axis], (along[half - 1] + along[half]) / 2)
    split = np.clip(below, half, len(places) - (len(points) - half))
    chosen = np.empty(len(points), dtype=np.int64)
    for some, near in zip(
        np.split(point_order, [half]), np.split(place_order, [split]), strict=True
    ):
        chosen[some] = near[nearest_places(points[some], places[near], tolls[near], checkpoint)]
    return chosen


@allocating_kernel
def _cheapest_assignment(points: Floats, places: Floats, tolls: Floats) -> Ints:
    """The Hungarian method: each point in turn takes a shortest path to a free place."""
    count = len(places)
    holders = np.full(count + 1, -1, dtype=np.int64)  # Paths start from the extra place.
    point_prices, place_prices = np.zeros(len(points)), np.zeros(count + 1)
    previous = np.zeros(count, dtype=np.int64)
    for newcomer in range(len(points)):
        holders[count], at = newcomer, count
        costs, seen = np.full(count, np.inf), np.zeros(count + 1, dtype=np.bool_)
        while holders[at] >= 0:
            seen[at] = True
            point, least, nearest = holders[at], np.inf, 0
            for place in range(count):
                if not seen[place]:
                    x, y = points[point, 0] - places[place, 0], points[point, 1] - places[place, 1]
                    cost = math.sqrt(x * x + y * y) + tolls[place]
                    cost -= point_prices[point] + place_prices[place]
                    if cost < costs[place]:
                        costs[place], previous[place] = cost, at
                    if costs[place] < least:
                        least, nearest = costs[place], place
            for place in range(count + 1):
                if seen[place]:
                    point_prices[holders[place]] += least
                    place_prices[place] -= least
                else:
                    costs[place] -= least
            at = nearest
        while at != count:
            holders[at] = holders[previous[at]]
            at = previous[at]
    chosen = np.empty(len(points), dtype=np.int64)
    for place in range(count):
        if holders[place] >= 0:
            chosen[holders[place]] = place
    return chosen
