"""Empty boxes with a firm floor, and how zones and fixed pieces cut a container into them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.first_layout.arrays import ItemArrays
from layout_studio.kinds.boxes.methods.instance import Piece

Point = tuple[float, ...]


class Space(NamedTuple):
    """Spaces keep the clearance from each other.

    The floor carries `strength` per unit of area. If the space overhangs it, it ends at `edge`.
    """

    low: Point
    high: Point
    strength: float = math.inf
    edge: Point | None = None

    def until(self, axis: int, end: float) -> "Space":
        low, high, strength, edge = self
        return Space(low, (*high[:axis], min(end, high[axis]), *high[axis + 1 :]), strength, edge)

    def beyond(self, axis: int, start: float) -> "Space":
        low, high, strength, edge = self
        return Space((*low[:axis], max(start, low[axis]), *low[axis + 1 :]), high, strength, edge)


class _Obstacle(NamedTuple):
    """No piece may reach in between `low` and `high`. Pieces may stand within `top`."""

    low: Floats
    high: Floats
    top: Space | None


def free_spaces(arrays: ItemArrays, container: int, fixed: Sequence[Piece]) -> Iterator[Space]:
    room, tolerance = arrays.instance.problem.containers[container].size, arrays.instance.tolerance
    whole = Space((0.0,) * len(room), room)
    obstacles = [*_zones(arrays, container), *(_around(arrays, piece) for piece in fixed)]
    lows = np.reshape([one.low for one in obstacles], (-1, len(room))) + tolerance
    highs = np.reshape([one.high for one in obstacles], (-1, len(room))) - tolerance
    waiting = [(whole, np.arange(len(obstacles)))]
    while waiting:
        space, near = waiting.pop()
        if not arrays.may_fit(space.low, space.high):
            continue
        near = near[((lows[near] < space.high) & (highs[near] > space.low)).all(axis=1)]
        if len(near):
            middle = len(near) // 2  # Halves the work where they are listed in order.
            others = np.delete(near, middle)
            waiting += [(part, others) for part in _parts(arrays, space, obstacles[near[middle]])]
        else:
            yield space


def _parts(arrays: ItemArrays, space: Space, obstacle: _Obstacle) -> Iterator[Space]:
    """The slabs beside the obstacle, the largest first, and then the room below and above it."""
    low, high, up = obstacle.low.tolist(), obstacle.high.tolist(), arrays.up
    slabs = [
        (depth / (space.high[axis] - space.low[axis]), axis, before)
        for axis in arrays.level_axes
        for before, depth in enumerate((space.high[axis] - high[axis], low[axis] - space.low[axis]))
        if depth >= arrays.shortest[axis]
    ]
    for _, axis, before in sorted(slabs, reverse=True):
        if before:
            yield space.until(axis, low[axis])
            space = space.beyond(axis, low[axis] + arrays.clearances[axis])
        else:
            yield space.beyond(axis, high[axis])
            space = space.until(axis, high[axis] - arrays.clearances[axis])
    if up is not None:
        yield space.until(up, min(low[up], high[up] - arrays.clearances[up]))
    if top := obstacle.top:
        yield Space(tuple(map(max, space.low, top.low)), tuple(map(min, space.high, top.high)))


def _zones(arrays: ItemArrays, container: int) -> Iterator[_Obstacle]:
    for zone in arrays.instance.zones_in(container):
        low, high = np.array(zone.corner), np.add(zone.corner, zone.size)
        top = None if arrays.instance.problem.support else _top(arrays, low, high, 0.0)
        yield _Obstacle(low, high, top)


def _around(arrays: ItemArrays, piece: Piece) -> _Obstacle:
    """It reaches down to the floor, so that no new piece comes to carry it."""
    low, high = np.array(piece.corner), np.add(piece.corner, piece.size)
    start, top = low - arrays.gaps_before[piece.item], None
    if (up := arrays.up) is not None:
        start[up] = -math.inf
        if not arrays.limits_stacking:  # How much more it carries is not known.
            top = _top(arrays, low, high, arrays.clearances[up])
    return _Obstacle(start, high + arrays.gaps_after[piece.item], top)


def _top(arrays: ItemArrays, low: Floats, high: Floats, clearance: float) -> Space | None:
    if (up := arrays.up) is None:
        return None
    corner, end = low.tolist(), high.tolist()
    corner[up], end[up] = end[up] + clearance, math.inf
    return Space(tuple(corner), tuple(end))
