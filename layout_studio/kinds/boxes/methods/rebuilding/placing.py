"""Builds a layout piece by piece: some stay where they were, the rest go where it costs least."""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.rebuilding.bearing import may_stand
from layout_studio.kinds.boxes.methods.rebuilding.bins import (
    may_open,
    open_bin,
    put,
    spaces_for,
    support_lacking,
)
from layout_studio.kinds.boxes.methods.rebuilding.cargo import (
    BINS,
    HIGH,
    LOW,
    NONE,
    WORK,
    Cargo,
    Load,
)
from layout_studio.kinds.boxes.methods.rebuilding.pricing import added_cost, gather_pulls
from layout_studio.kinds.boxes.methods.rebuilding.spaces import copy_box
from layout_studio.kinds.boxes.methods.rebuilding.spots import NOWHERE, Taste, best_spot
from layout_studio.solving.compiled import allocating_kernel

STEP = 300_000  # The work of one step; a unit is about one look at a free space.
_BIN_VISITS = 5e13  # Per piece, over pieces cubed: huge loads pass over their older bins.


class Arrangement(NamedTuple):
    """By piece, its bin or NONE, its box and its turn; by bin, its container."""

    bins: Ints
    boxes: Floats
    turns: Ints
    containers: Ints


@allocating_kernel
def clear(cargo: Cargo, load: Load) -> None:
    load.tally[BINS] = 0
    for piece in range(len(load.bins)):
        load.bins[piece] = NONE
    for container in range(len(cargo.room)):
        open_bin(cargo, load, container)
        load.copies_left[container] = cargo.copies[container]


@allocating_kernel
def keep(
    cargo: Cargo, load: Load, old: Arrangement, homes: Ints, queue: Ints, trusted: bool
) -> tuple[int, float]:
    """Put pieces back where that breaks no rule. `homes` maps old bins to new ones.

    Stops when a step's work is done, and returns how many pieces it took and the cost added.
    """
    done, cost = 0, 0.0
    while done < len(queue) and load.tally[WORK] < STEP:
        piece = queue[done]
        done += 1
        item, box, was = cargo.items[piece], old.boxes[piece], old.bins[piece]
        container = old.containers[was]
        home = container if homes[was] == NONE else homes[was]
        if piece >= cargo.locked and not (
            (home != container or may_open(cargo, load, container))
            and cargo.masses[item] <= load.spare_mass[home]
            and support_lacking(cargo, load, item, box, home) == 0
            and (not cargo.limits_stacking or may_stand(cargo, load, item, box, home))
            and (trusted or _is_free(spaces_for(cargo, load, item, home), box, cargo.tolerance))
        ):
            continue
        if home == container:
            home = homes[was] = open_bin(cargo, load, container)
            cost += cargo.costs[container]
        pulls, split_cost = gather_pulls(cargo, load, item, home)
        rates, extent_rates = cargo.position_rates[item], cargo.extent_rates[container]
        cost += split_cost + added_cost(box, pulls, rates, extent_rates, load.reach[home])
        copy_box(old.boxes, piece, load.boxes, piece)
        load.turns[piece] = old.turns[piece]
        put(cargo, load, piece, home)
    return done, cost


@allocating_kernel
def _is_free(spaces: Floats, box: Floats, tolerance: float) -> bool:
    for row in range(len(spaces)):
        excess = 0.0
        for axis in range(box.shape[1]):
            excess = max(excess, spaces[row, LOW, axis] - box[LOW, axis])
            excess = max(excess, box[HIGH, axis] - spaces[row, HIGH, axis])
        if excess <= tolerance:
            return True
    return False


@allocating_kernel
def insert(cargo: Cargo, load: Load, taste: Taste, queue: Ints) -> tuple[int, float]:
    """Place those pieces that are not yet placed and have room. Stops and returns like `keep`."""
    done, cost, misfit = 0, 0.0, NONE
    while done < len(queue) and load.tally[WORK] < STEP:
        piece = queue[done]
        done += 1
        if load.bins[piece] != NONE or cargo.items[piece] == misfit:
            continue
        added = np.inf
        for turn in (taste.turns[piece], NONE):
            added = _place(cargo, load, taste, piece, turn)
            if added < np.inf or turn == NONE:
                break
        if added == np.inf:
            misfit = cargo.items[piece]
        else:
            cost += added
    return done, cost


@allocating_kernel
def _place(cargo: Cargo, load: Load, taste: Taste, piece: int, turn: int) -> float:
    """Returns the cost added, which is infinite if there is no room."""
    item, patterns = cargo.items[piece], len(cargo.room)
    # Row 0 is for the best of the open bins, 1 for the best new one, and 2 for the one at hand.
    boxes = np.empty((3, 2, cargo.room.shape[1]))
    old, old_home, old_turn = NOWHERE, NONE, NONE
    new, new_home, new_turn, new_price = NOWHERE, NONE, NONE, np.inf
    must_open = load.tally[BINS] - patterns < cargo.bins_wanted
    visits = _BIN_VISITS / len(cargo.items) ** 3
    # Bins with frail loads are slow to search: they keep many spaces that nothing can use.
    visits = max(2.0, visits / 300) if cargo.limits_stacking else max(8.0, visits)
    oldest = load.tally[BINS] - visits
    for home in range(load.tally[BINS]):
        if patterns <= home < oldest and new_home != NONE:
            continue
        load.tally[WORK] += 1
        if load.misfits[home] == item:
            continue
        if cargo.masses[item] > load.spare_mass[home] or load.space_counts[home] == 0:
            continue
        if cargo.volumes[item] > load.spare_volume[home]:
            continue
        if home < patterns and not may_open(cargo, load, home):
            continue
        rank, tried = best_spot(cargo, load, taste, piece, turn, home, boxes[2])
        if tried == NONE:
            load.misfits[home] = item if turn == NONE else load.misfits[home]
            continue
        if home < patterns:
            cost = rank[1] + cargo.costs[home]
            if cost + taste.surcharges[home] < new_price:
                new, new_home, new_turn = (0.0, cost, 0.0, 0.0), home, tried
                new_price = cost + taste.surcharges[home]
                copy_box(boxes, 2, boxes, 1)
        elif rank[:2] < old[:2]:
            old, old_home, old_turn = rank, home, tried
            copy_box(boxes, 2, boxes, 0)
            if rank[1] == 0 and cargo.locked * (cargo.support + cargo.must_rest) == 0:
                break
    opens = new_home != NONE and (must_open or new[:2] < old[:2])
    if not opens and old_home == NONE:
        return np.inf
    copy_box(boxes, int(opens), load.boxes, piece)
    load.turns[piece] = new_turn if opens else old_turn
    put(cargo, load, piece, open_bin(cargo, load, new_home) if opens else old_home)
    return new[1] if opens else old[1]


@allocating_kernel
def faults(cargo: Cargo, load: Load) -> float:
    """The support that locked pieces lack, and the bins that are too few or too many."""
    total = 0.0
    for piece in range(cargo.locked):
        item, box = cargo.items[piece], load.boxes[piece]
        total += support_lacking(cargo, load, item, box, load.bins[piece])
    if cargo.bins_wanted:
        total += abs(load.tally[BINS] - len(cargo.room) - cargo.bins_wanted)
    return total
