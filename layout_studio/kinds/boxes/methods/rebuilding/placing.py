"""Builds a layout piece by piece: some stay where they were, the rest go where it costs least.

`place` is the only kernel that Python calls, since each such kernel compiles all that it uses.
"""

import numpy as np

from layout_studio.algorithms.free_spaces import copy_row, is_held
from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.rebuilding.bins import enter, may_open, open_bin, spaces_for
from layout_studio.kinds.boxes.methods.rebuilding.pricing import added_cost, gather_terms
from layout_studio.kinds.boxes.methods.rebuilding.spots import Style, best_spot
from layout_studio.kinds.boxes.methods.rebuilding.stacking import (
    may_stand,
    pass_down,
    weigh_from_above,
)
from layout_studio.kinds.boxes.methods.rebuilding.support import needs_carriers, unsupported
from layout_studio.kinds.boxes.methods.rebuilding.tables import (
    BEST_NEW,
    BEST_OPEN,
    FOUND,
    NONE,
    Gaps,
    Load,
    Prices,
    Room,
    Rules,
)
from layout_studio.kinds.boxes.methods.rebuilding.tuning import BIN_VISITS, FRAIL_SLOWDOWN, STEP
from layout_studio.solving.compiled import kernel

# What to do with a piece: put it back unchecked; put it back if it still has support and is light
# enough; the same if its place is also free; or find it a new place.
FIX, KEEP, KEEP_IF_FREE, INSERT = range(4)


@kernel
def place(
    rules: Rules,
    load: Load,
    room: Room,
    gaps: Gaps,
    prices: Prices,
    style: Style,
    homes: Ints,
    queue: Ints,
    how: int,
) -> tuple[int, float, float]:
    """Go through the queue until a step's work is done. Pieces that find no place stay out.

    `homes` maps each old bin to its new one, or to its pattern until that is opened.
    Returns how many pieces it took, the cost added, and the support that the locked ones lack.
    """
    done, cost, misfit, tally = 0, 0.0, NONE, load.tally
    while done < len(queue) and tally.work < STEP:
        piece = queue[done]
        done += 1
        one, box = load.pieces[piece], load.boxes[piece]
        if how != INSERT:
            home = homes[one.old_bin]
            if how != FIX and not _may_stay(rules, load, room, gaps, piece, home, how):
                continue
        else:
            home = NONE
            if one.item != misfit:
                home = _choose_spot(rules, load, room, gaps, prices, style, piece)
            if home == NONE:
                misfit = one.item
                continue
        if home < rules.patterns and not one.is_zone:
            home = open_bin(load, room.spaces, home)
            cost += load.bins[home].cost
            if how != INSERT:
                homes[one.old_bin] = home
        links, split_cost = gather_terms(prices, load, one.item, home)
        cost += split_cost + added_cost(prices.terms, prices.pulls, links, box)
        for axis in range(rules.axes):
            prices.reach[home, axis] = max(prices.terms[axis].reach, box[rules.axes + axis])
        if rules.limits_stacking:
            weigh_from_above(rules, load, piece, home)
            pass_down(rules, load, piece, home, load.items[one.item].mass + one.carried, True)
        enter(rules, load, room, piece, home)
    lacking = 0.0
    for piece in range(rules.locked if how == INSERT and done == len(queue) else 0):
        lacking += unsupported(rules, load, gaps, piece, piece + 1, load.pieces[piece].bin)[1]
    return done, cost, lacking


@kernel
def _may_stay(
    rules: Rules, load: Load, room: Room, gaps: Gaps, piece: int, home: int, how: int
) -> bool:
    item, into = load.pieces[piece].item, load.bins[home]
    if home < rules.patterns and not may_open(rules, into, load.tally.bins):
        return False
    if load.items[item].mass > into.spare_mass:
        return False
    if unsupported(rules, load, gaps, piece, piece + 1, home)[0] != NONE:
        return False
    if rules.limits_stacking and not may_stand(rules, load, piece, home):
        return False
    if how == KEEP:
        return True
    which, count = spaces_for(rules, load, room, gaps, item, home)
    return is_held(load.boxes, piece, room.spaces[which], 0, count, rules.axes, rules.tolerance)


@kernel
def _choose_spot(
    rules: Rules, load: Load, room: Room, gaps: Gaps, prices: Prices, style: Style, piece: int
) -> int:
    """Set the piece's box and turn. Returns its bin, or the pattern of a new one, or NONE."""
    one, boxes, bins, pieces = load.pieces[piece], load.boxes, load.tally.bins, len(load.pieces)
    item, turn = load.items[one.item], style.turns[piece]
    visits = BIN_VISITS / (1.0 * pieces * pieces * pieces)
    visits = max(2.0, visits / FRAIL_SLOWDOWN) if rules.limits_stacking else max(8.0, visits)
    may_hang = rules.locked > 0 and needs_carriers(rules, np.inf)
    old, old_home, old_turn = (np.inf, np.inf), NONE, NONE
    new_cost, new_home, new_turn, new_price = np.inf, NONE, NONE, np.inf
    while True:  # Once for the turn that the style prefers, and if that fails, for all.
        for home in range(bins):
            if rules.patterns <= home < bins - visits and new_home != NONE:
                continue
            into = load.bins[home]
            load.tally.work += 1
            small = (item.mass > into.spare_mass) | (item.volume > into.spare_volume)
            if small | (into.misfit == one.item) | (into.spaces == 0):
                continue
            if home < rules.patterns and not may_open(rules, into, bins):
                continue
            rank, tried = best_spot(rules, load, room, gaps, prices, style, piece, turn, home)
            if tried == NONE:
                into.misfit = one.item if turn == NONE else into.misfit
            elif home < rules.patterns:
                price = rank[1] + into.cost + style.surcharges[home]
                if price < new_price:
                    new_cost, new_home, new_turn, new_price = (
                        rank[1] + into.cost,
                        home,
                        tried,
                        price,
                    )
                    copy_row(boxes, FOUND, boxes, BEST_NEW)
            elif (rank[0], rank[1]) < old:
                old, old_home, old_turn = (rank[0], rank[1]), home, tried
                copy_row(boxes, FOUND, boxes, BEST_OPEN)
                if rank[1] == 0 and not may_hang:
                    break
        if turn == NONE or old_home != NONE or new_home != NONE:
            break
        turn = NONE
    must_open = bins - rules.patterns < rules.bins_wanted
    opens = new_home != NONE and (must_open or (0.0, new_cost) < old)
    copy_row(boxes, BEST_NEW if opens else BEST_OPEN, boxes, piece)
    one.turn = new_turn if opens else old_turn
    return new_home if opens else old_home
