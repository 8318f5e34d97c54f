"""Gives each point a place of its own, with little movement in all."""

import math
from typing import NamedTuple

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.solving.compiled import kernel

# The exact method takes cubic time, so more points than this are split into halves first.
_MOST_AT_ONCE = 128


def nearest_places(
    points: Floats, places: Floats, penalties: Floats, checkpoint: Checkpoint
) -> Ints:
    """Each point's place, of which there must be enough. A penalty counts as extra distance."""
    checkpoint()
    if len(points) <= _MOST_AT_ONCE:
        return _cheapest_assignment(points, places, penalties)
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
        chosen[some] = near[nearest_places(points[some], places[near], penalties[near], checkpoint)]
    return chosen


class _Paths(NamedTuple):
    """The cheapest path to each place so far: its cost, its last stop, and whether it is final."""

    costs: Floats
    previous: Ints
    settled: Bools


class _Assignment(NamedTuple):
    """The point at each place, or -1, and the dual values, which include the penalties."""

    holders: Ints
    point_prices: Floats
    place_prices: Floats


def _cheapest_assignment(points: Floats, places: Floats, penalties: Floats) -> Ints:
    count = len(places) + 1  # Paths start from the extra place.
    found = _Assignment(np.full(count, -1), np.zeros(len(points)), np.append(-penalties, 0))
    paths = _Paths(np.empty(count), np.empty(count, np.int64), np.empty(count, np.bool_))
    _assign(points, places, found, paths)
    return np.argsort(found.holders[:-1])[len(places) - len(points) :]


@kernel
def _assign(points: Floats, places: Floats, found: _Assignment, paths: _Paths) -> None:
    """The Hungarian method: each point in turn takes a shortest path to a free place."""
    holders, point_prices, place_prices = found
    costs, previous, settled = paths
    count = len(places)
    for newcomer in range(len(points)):
        holders[count], at = newcomer, count
        for place in range(count + 1):
            costs[place], settled[place] = np.inf, False
        while holders[at] >= 0:
            settled[at] = True
            point, least, nearest = holders[at], np.inf, 0
            for place in range(count):
                if not settled[place]:
                    x, y = points[point, 0] - places[place, 0], points[point, 1] - places[place, 1]
                    cost = math.sqrt(x * x + y * y) - point_prices[point] - place_prices[place]
                    if cost < costs[place]:
                        costs[place], previous[place] = cost, at
                    if costs[place] < least:
                        least, nearest = costs[place], place
            for place in range(count + 1):
                if settled[place]:
                    point_prices[holders[place]] += least
                    place_prices[place] -= least
                else:
                    costs[place] -= least
            at = nearest
        while at != count:
            holders[at] = holders[previous[at]]
            at = previous[at]
