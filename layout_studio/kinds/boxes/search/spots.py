"""Finds the best spot for a piece in one bin, over its turns and the bin's free spaces.

Spots are ranked by how they prop up locked pieces that hang in the air, then by the cost that they
add, then by how deep in the bin they lie, and last by how well the piece would tile the space.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.search.bins import level_at, shared_base, spaces_for, support_lacking
from layout_studio.kinds.boxes.search.cargo import HIGH, LOW, NONE, WORK, Cargo, Load
from layout_studio.kinds.boxes.search.pricing import added_cost, best_center, gather_pulls
from layout_studio.solving.compiled import kernel

Rank = tuple[float, float, float, float]
NOWHERE = (np.inf, np.inf, np.inf, np.inf)


class Taste(NamedTuple):
    """The choices that the cost leaves open."""

    depth_rates: Floats  # By axis: the highest is filled last.
    anchor: Floats  # Where a linked piece goes if nothing pulls it, in shares of the container.
    surcharges: Floats  # By container: added to its cost when choosing which to open.
    turns: Ints  # By piece: the turn to try first, or NONE.


@kernel
def best_spot(
    cargo: Cargo, load: Load, taste: Taste, piece: int, turn: int, home: int, found: Floats
) -> tuple[Rank, int]:
    """The spot's rank and turn; its box goes in `found`. With `turn` NONE, all are tried."""
    item, container, axes = cargo.items[piece], load.containers[home], found.shape[1]
    spaces = spaces_for(cargo, load, item, home)
    pulls, split_cost = gather_pulls(cargo, load, item, home)
    rates, extent_rates = cargo.position_rates[item], cargo.extent_rates[container]
    reach, depth_rates, slack = load.reach[home], taste.depth_rates, cargo.tolerance
    hanging = _hanging_piece(cargo, load, home)
    adrift = len(pulls) == 0 and cargo.first_tie[item] < cargo.first_tie[item + 1]
    up, needs_support = cargo.up, cargo.support > 0
    box, aim = np.empty((2, axes)), np.empty(axes)
    best, best_turn = NOWHERE, NONE
    for tried in range(cargo.first_turn[item], cargo.first_turn[item + 1]):
        if turn != NONE and turn != tried:
            continue
        size = cargo.turns[tried]
        for axis in range(axes):
            edge = reach[axis] - size[axis] / 2
            center = best_center(pulls, axis, rates[axis], extent_rates[axis], edge)
            if adrift and rates[axis] == 0 and extent_rates[axis] == 0:
                center = taste.anchor[axis] * cargo.room[container, axis]
            aim[axis] = center - size[axis] / 2
            if hanging != NONE:
                aim[axis] = load.boxes[hanging, LOW, axis]
        load.tally[WORK] += 10 + len(spaces) * (1 + len(pulls) // 4)
        for row in range(len(spaces)):
            if not _fit(spaces, row, size, aim, up, slack, box):
                continue
            cost = split_cost + added_cost(box, pulls, rates, extent_rates, reach)
            if hanging == NONE and (0.0, cost, _depth(box, depth_rates), -np.inf) >= best:
                continue
            if needs_support and not _find_footing(cargo, load, home, spaces, row, size, box):
                continue
            rank = (
                0.0 if hanging == NONE else -_propping(cargo, load, hanging, box),
                split_cost + added_cost(box, pulls, rates, extent_rates, reach),
                _depth(box, depth_rates),
                -_tiles(spaces, row, size, slack),
            )
            if rank < best:
                best, best_turn = rank, tried
                for axis in range(axes):
                    found[LOW, axis], found[HIGH, axis] = box[LOW, axis], box[HIGH, axis]
    return best, best_turn


@kernel
def _fit(
    spaces: Floats, row: int, size: Floats, aim: Floats, up: int, slack: float, box: Floats
) -> bool:
    """Set the box in the space, with its corner near `aim` and on the floor along `up`."""
    fits = True
    for axis in range(len(size)):
        first, last = spaces[row, LOW, axis], spaces[row, HIGH, axis] - size[axis]
        fits &= last >= first - slack
        box[LOW, axis] = first if axis == up else max(first, min(aim[axis], last))
        box[HIGH, axis] = box[LOW, axis] + size[axis]
    return fits


@kernel
def _depth(box: Floats, rates: Floats) -> float:
    depth = 0.0
    for axis in range(len(rates)):
        depth += rates[axis] * box[LOW, axis]
    return depth


@kernel
def _tiles(spaces: Floats, row: int, size: Floats, slack: float) -> float:
    tiles = 1.0
    for axis in range(len(size)):
        tiles *= np.floor((spaces[row, HIGH, axis] - spaces[row, LOW, axis] + slack) / size[axis])
    return tiles


@kernel
def _find_footing(
    cargo: Cargo, load: Load, home: int, spaces: Floats, row: int, size: Floats, box: Floats
) -> bool:
    """Leave the box if it is supported, or else try it over each piece under the space."""
    if support_lacking(cargo, load, box, home) == 0:
        return True
    up, slack, boxes = cargo.up, cargo.tolerance, load.boxes
    space = spaces[row]
    piece = load.last_on_level[home, level_at(space[LOW, up], slack)]
    while piece != NONE:
        level = abs(boxes[piece, HIGH, up] - space[LOW, up]) <= slack
        if level and shared_base(space, boxes, piece, up, cargo.time, np.inf) > 0:
            _fit(spaces, row, size, boxes[piece, LOW], up, slack, box)
            if support_lacking(cargo, load, box, home) == 0:
                return True
        piece = load.next_on_level[piece]
    return False


@kernel
def _hanging_piece(cargo: Cargo, load: Load, home: int) -> int:
    for piece in range(cargo.locked if cargo.support > 0 else 0):
        if load.bins[piece] == home and support_lacking(cargo, load, load.boxes[piece], home) > 0:
            return piece
    return NONE


@kernel
def _propping(cargo: Cargo, load: Load, hanging: int, box: Floats) -> float:
    """Best is to carry the piece; next, to leave room under it for one that does."""
    up, slack, above = cargo.up, cargo.tolerance, load.boxes[hanging]
    share = shared_base(above, box.reshape(1, 2, box.shape[1]), 0, up, cargo.time, slack)
    between = above[LOW, up] - box[HIGH, up]
    if abs(between) <= slack:
        return 2 * share
    return share if between >= cargo.smallest[up] else -share * (between > 0)
