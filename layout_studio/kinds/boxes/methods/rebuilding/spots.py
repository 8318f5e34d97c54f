"""Finds the best spot for a piece in one bin, over its turns and the bin's free spaces.

Spots are ranked by how they prop up locked pieces that hang in the air, then by the cost that they
add, then by how deep in the bin they lie, and last by how well the piece would tile the space.
"""

import math
from typing import NamedTuple

import numpy as np

from layout_studio.algorithms.free_spaces import copy_row
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.rebuilding.bins import gap_row, spaces_for
from layout_studio.kinds.boxes.methods.rebuilding.pricing import (
    added_cost,
    best_center,
    gather_terms,
)
from layout_studio.kinds.boxes.methods.rebuilding.stacking import may_stand
from layout_studio.kinds.boxes.methods.rebuilding.support import (
    find_carriers,
    needs_carriers,
    propping,
    shortfall,
    unsupported,
)
from layout_studio.kinds.boxes.methods.rebuilding.tables import (
    AIM,
    FOUND,
    NONE,
    Gaps,
    Load,
    Prices,
    Room,
    Rules,
)
from layout_studio.kinds.boxes.methods.rebuilding.tuning import MOST_CARRIERS, SUPPORT_WORK
from layout_studio.solving.compiled import kernel

Rank = tuple[float, float, float, float]
NOWHERE = (np.inf, np.inf, np.inf, np.inf)


class Style(NamedTuple):
    """The choices that the cost leaves open."""

    depth_rates: Floats  # By axis: the highest is filled last.
    anchors: Floats  # By container: where a linked piece goes if nothing pulls it.
    surcharges: Floats  # By container: added to its cost when choosing which to open.
    turns: Ints  # By piece: the turn to try first, or NONE.


@kernel
def best_spot(
    rules: Rules,
    load: Load,
    room: Room,
    gaps: Gaps,
    prices: Prices,
    style: Style,
    piece: int,
    turn: int,
    home: int,
) -> tuple[Rank, int]:
    """The spot's rank and turn; its box goes in the row FOUND. With `turn` NONE, all are tried."""
    boxes, terms, pulls, tally = load.boxes, prices.terms, prices.pulls, load.tally
    item, box, aim, up = load.pieces[piece].item, boxes[piece], boxes[AIM], rules.up
    which, count = spaces_for(rules, load, room, gaps, item, home)
    spaces, row = room.spaces[which], load.items[item]
    links, split_cost = gather_terms(prices, load, item, home)
    hanging = unsupported(rules, load, gaps, 0, rules.locked, home)[0]
    gap = gaps.distances[gap_row(gaps, item, load.pieces[hanging].item), up]
    unanchored, pieces = links == 0 and row.first_link < row.end_link, 1.0 * len(load.pieces)
    best, best_turn = NOWHERE, NONE
    for tried in range(row.first_turn, row.end_turn):
        if turn != NONE and turn != tried:
            continue
        size, deadline = room.sizes[tried], tally.work + SUPPORT_WORK / (pieces * pieces * pieces)
        for axis in range(rules.axes):
            center, term = best_center(terms, pulls, links, axis, size[axis]), terms[axis]
            if unanchored and term.position_rate == 0 and term.extent_rate == 0:
                center = style.anchors[load.bins[home].container, axis]
            aim[axis] = center - 0.5 * size[axis] if hanging == NONE else boxes[hanging, axis]
        for at in range(count - 1, -1, -1):  # The newest are likeliest to have support.
            space = spaces[at]
            if not _fit(rules, space, size, aim, box):
                continue
            cost = split_cost + added_cost(terms, pulls, links, box)
            if hanging == NONE and (cost, _depth(box, style.depth_rates)) > (best[1], best[2]):
                continue
            if needs_carriers(rules, space[up]):
                if tally.work > deadline and best_turn != NONE:
                    break
                carriers = find_carriers(rules, load, gaps, item, space, home, MOST_CARRIERS)
                tally.work += 5 + carriers * carriers
                if not _move_onto(rules, boxes, load.below, carriers, space, size, box):
                    continue
                cost = split_cost + added_cost(terms, pulls, links, box)
            helps = 0.0
            if hanging != NONE:
                helps = propping(rules, boxes[hanging], box, gap, room.smallest[up])
            rank = -helps, cost, _depth(box, style.depth_rates), -_tiles(rules, space, size)
            if rank < best and (not rules.limits_stacking or may_stand(rules, load, piece, home)):
                best, best_turn = rank, tried
                copy_row(boxes, piece, boxes, FOUND)
        tally.work += 20 + count * (1 + (links >> 2))
    return best, best_turn


@kernel
def _fit(rules: Rules, space: Floats, size: Floats, aim: Floats, box: Floats) -> bool:
    """Set the box on the floor of the space, with its corner near `aim`, if it has room there."""
    for axis in range(rules.axes):
        first, side = space[axis], size[axis]
        last = space[rules.axes + axis] - side
        if last < first - rules.tolerance:
            return False
        low = first if axis == rules.up else max(first, min(aim[axis], last))
        box[axis], box[rules.axes + axis] = low, low + side
    return True


@kernel
def _move_onto(
    rules: Rules,
    boxes: Floats,
    carriers: Ints,
    count: int,
    space: Floats,
    size: Floats,
    box: Floats,
) -> bool:
    """Leave the box if it has support where it is, or else try it over each of the carriers."""
    for attempt in range(count + 1):
        if attempt:
            _fit(rules, space, size, boxes[carriers[attempt - 1]], box)
        if shortfall(rules, boxes, carriers, count, box) == 0:
            return True
    return False


@kernel
def _depth(box: Floats, rates: Floats) -> float:
    depth = 0.0
    for axis in range(len(rates)):
        depth += rates[axis] * box[axis]
    return depth


@kernel
def _tiles(rules: Rules, space: Floats, size: Floats) -> float:
    tiles = 1.0
    for axis in range(rules.axes):
        tiles *= math.floor((space[rules.axes + axis] - space[axis] + rules.tolerance) / size[axis])
    return tiles
