"""A plant as arrays for the kernels, and what a unit costs at its place.

Its *bodies* are the units that may move, then the locked pieces, then the zones of every floor.
A *state* has a column for each body, and the rows named below.
"""

from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.tuning import DEPTH_PENALTY, EXTENT_PENALTY
from layout_studio.solving.compiled import inline_kernel

# The centre, the half sides and the position costs take a row for each axis. WEIGHT scales the
# penalty for the body's overlaps. The rows after it never change.
CENTER, HALF, FLOOR, WEIGHT, TURNABLE, POSITION_RATE, ROWS = 0, 2, 4, 5, 6, 7, 9
AHEAD, BEHIND = 0, 1
NO_OBSTACLE = -1e30  # The gap between bodies that may overlap.
ROOM, EXTENT_RATE, FLOOR_COST = 0, 2, 4  # Columns of `Model.floors`; the first two are per axis.
SPLIT = 2  # The column of `Links.rates` after those of the two axes.


class Links(NamedTuple):
    """Each is listed at both ends: body i has those from `first[i]` to `first[i + 1]`."""

    first: Ints
    partners: Ints
    rates: Floats


class Model(NamedTuple):
    units: int
    pieces: int  # The units and the locked pieces.
    length: float  # A usual side of a unit, with its clearance.
    rate: float  # What it usually costs to move a unit, per length.
    floors: Floats
    gaps: Floats  # [AHEAD, axis, i, j] is the room needed where j lies beyond i; BEHIND, before i.
    links: Links


@inline_kernel
def own_cost(model: Model, state: Floats, unit: int) -> float:
    """The cost of its links and position, and of its floor if it is alone there."""
    x, y, floor = state[CENTER, unit], state[CENTER + 1, unit], state[FLOOR, unit]
    first, partners, rates = model.links
    cost: float = state[POSITION_RATE, unit] * x + state[POSITION_RATE + 1, unit] * y
    for link in range(first[unit], first[unit + 1]):
        other = partners[link]
        if state[FLOOR, other] == floor:
            cost += rates[link, 0] * abs(x - state[CENTER, other])
            cost += rates[link, 1] * abs(y - state[CENTER + 1, other])
        else:
            cost += rates[link, SPLIT]
    if model.floors[int(floor), FLOOR_COST] > 0:
        for other in range(model.pieces):
            if other != unit and state[FLOOR, other] == floor:
                return cost
        cost += model.floors[int(floor), FLOOR_COST]
    return cost


@inline_kernel
def penalty(gaps: Floats, length: float, state: Floats, extents: Floats, unit: int) -> float:
    """For its overlaps with other bodies, and for reaching beyond its floor's `extents`."""
    x, y, floor = state[CENTER, unit], state[CENTER + 1, unit], state[FLOOR, unit]
    half_x, half_y, weight = state[HALF, unit], state[HALF + 1, unit], state[WEIGHT, unit]
    beyond = max(x + half_x - extents[int(floor), 0], 0.0)
    beyond += max(y + half_y - extents[int(floor), 1], 0.0)
    total: float = EXTENT_PENALTY * length * weight * beyond
    for other in range(state.shape[1]):
        dx, dy = state[CENTER, other] - x, state[CENTER + 1, other] - y
        deep_x = min(gaps[AHEAD, 0, unit, other] - dx, gaps[BEHIND, 0, unit, other] + dx)
        deep_y = min(gaps[AHEAD, 1, unit, other] - dy, gaps[BEHIND, 1, unit, other] + dy)
        deep_x = max(deep_x + half_x + state[HALF, other], 0.0)
        deep_y = max(deep_y + half_y + state[HALF + 1, other], 0.0)
        overlap = deep_x * deep_y + DEPTH_PENALTY * length * min(deep_x, deep_y)
        total += overlap * (weight + state[WEIGHT, other]) * (state[FLOOR, other] == floor)
    return total
