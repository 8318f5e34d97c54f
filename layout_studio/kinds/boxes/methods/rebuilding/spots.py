"""Finds the best spot for a piece in one bin, over its turns and the bin's free spaces.

Spots are ranked by how they prop up locked pieces that hang in the air, then by the cost that they
add, then by how deep in the bin they lie, and last by how well the piece would tile the space.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.rebuilding.bearing import may_stand
from layout_studio.kinds.boxes.methods.rebuilding.bins import spaces_for
from layout_studio.kinds.boxes.methods.rebuilding.cargo import (
    HIGH,
    LOW,
    NONE,
    WORK,
    Cargo,
    Load,
    level_at,
)
from layout_studio.kinds.boxes.methods.rebuilding.footing import (
    carriers,
    find_footing,
    hanging_piece,
    propping,
)
from layout_studio.kinds.boxes.methods.rebuilding.pricing import (
    added_cost,
    best_center,
    gather_pulls,
)
from layout_studio.kinds.boxes.methods.rebuilding.resting import MOST_RESTS, find_rest, rests_under
from layout_studio.kinds.boxes.methods.rebuilding.spaces import fit
from layout_studio.solving.compiled import allocating_kernel

Rank = tuple[float, float, float, float]
NOWHERE = (np.inf, np.inf, np.inf, np.inf)
_MOST_CARRIERS = 256
_LOOKS_FOR_SUPPORT = 3e15  # Per turn, over pieces cubed: huge loads settle for a good spot.


class Taste(NamedTuple):
    """The choices that the cost leaves open."""

    depth_rates: Floats  # By axis: the highest is filled last.
    anchor: Floats  # Where a linked piece goes if nothing pulls it, in shares of the container.
    surcharges: Floats  # By container: added to its cost when choosing which to open.
    turns: Ints  # By piece: the turn to try first, or NONE.


@allocating_kernel
def best_spot(
    cargo: Cargo, load: Load, taste: Taste, piece: int, turn: int, home: int, found: Floats
) -> tuple[Rank, int]:
    """The spot's rank and turn; its box goes in `found`. With `turn` NONE, all are tried."""
    item, container, axes = cargo.items[piece], load.containers[home], found.shape[1]
    spaces = spaces_for(cargo, load, item, home)
    pulls, split_cost = gather_pulls(cargo, load, item, home)
    rates, extent_rates = cargo.position_rates[item], cargo.extent_rates[container]
    reach, depth_rates, slack = load.reach[home], taste.depth_rates, cargo.tolerance
    hanging = hanging_piece(cargo, load, home)
    adrift = len(pulls) == 0 and cargo.first_tie[item] < cargo.first_tie[item + 1]
    up, needs_support = cargo.up, cargo.support > 0
    box, aim = np.empty((2, axes)), np.empty(axes)
    boxes, chain, levels = load.boxes, load.next_on_level, load.last_on_level[home]
    under, allowance = np.empty(_MOST_CARRIERS, np.int64), _LOOKS_FOR_SUPPORT / len(boxes) ** 3
    rests = np.empty((MOST_RESTS * cargo.must_rest, 2, axes))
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
        spent = 0
        for row in range(len(spaces) - 1, -1, -1):  # The newest are likeliest to have support.
            if not fit(spaces, row, size, aim, up, slack, box):
                continue
            cost = split_cost + added_cost(box, pulls, rates, extent_rates, reach)
            if hanging == NONE and (0.0, cost, _depth(box, depth_rates), -np.inf) >= best:
                continue
            if needs_support and box[LOW, up] > slack:
                if spent > allowance and best_turn != NONE:
                    break
                last = levels[level_at(box[LOW, up], slack)]
                count, looks = carriers(boxes, chain, last, spaces[row], up, slack, under)
                spent += 5 + looks + count * count
                if not find_footing(cargo, boxes, under[:count], spaces, row, size, box):
                    continue
            if cargo.must_rest and box[LOW, up] > slack:
                count = rests_under(cargo, load, item, spaces[row], home, rests)
                spent += count * count
                if not find_rest(cargo, rests[:count], spaces, row, size, box):
                    continue
            rank = (
                0.0 if hanging == NONE else -propping(cargo, load, hanging, item, box),
                split_cost + added_cost(box, pulls, rates, extent_rates, reach),
                _depth(box, depth_rates),
                -_tiles(spaces, row, size, slack),
            )
            if rank < best and (
                not cargo.limits_stacking or may_stand(cargo, load, item, box, home)
            ):
                best, best_turn = rank, tried
                for axis in range(axes):
                    found[LOW, axis], found[HIGH, axis] = box[LOW, axis], box[HIGH, axis]
        load.tally[WORK] += 20 + spent + len(spaces) * (1 + len(pulls) // 4)
    return best, best_turn


@allocating_kernel
def _depth(box: Floats, rates: Floats) -> float:
    depth = 0.0
    for axis in range(len(rates)):
        depth += rates[axis] * box[LOW, axis]
    return depth


@allocating_kernel
def _tiles(spaces: Floats, row: int, size: Floats, slack: float) -> float:
    tiles = 1.0
    for axis in range(len(size)):
        tiles *= np.floor((spaces[row, HIGH, axis] - spaces[row, LOW, axis] + slack) / size[axis])
    return tiles
