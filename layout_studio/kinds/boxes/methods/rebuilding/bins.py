"""Opens bins, puts pieces in them, and tells how a box would stand among those."""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.bearing import weigh_in
from layout_studio.kinds.boxes.methods.rebuilding.cargo import (
    BINS,
    HIGH,
    LEVELS,
    LOW,
    NONE,
    WORK,
    Cargo,
    Load,
    gap_row,
    level_at,
)
from layout_studio.kinds.boxes.methods.rebuilding.resting import (
    MOST_RESTS,
    rests_under,
    time_in_air,
)
from layout_studio.kinds.boxes.methods.rebuilding.spaces import carve, copy_box
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def open_bin(cargo: Cargo, load: Load, container: int) -> int:
    home = int(load.tally[BINS])
    load.tally[BINS] += 1
    load.copies_left[container] -= 1
    load.containers[home], load.last_in_bin[home], load.misfits[home] = container, NONE, NONE
    load.spare_mass[home], load.spare_volume[home] = cargo.max_masses[container], 1 + 1e-6
    for level in range(LEVELS):
        load.last_on_level[home, level] = NONE
    spaces, count = load.spaces[home], 1
    for axis in range(cargo.room.shape[1]):
        load.reach[home, axis] = spaces[0, LOW, axis] = 0.0
        spaces[0, HIGH, axis] = cargo.room[container, axis]
        load.spare_volume[home] *= cargo.room[container, axis]
    for zone in range(len(cargo.zones)):
        if cargo.zone_homes[zone] == container:
            count = carve(spaces, count, cargo.zones[zone], cargo.smallest, cargo.tolerance)
    load.space_counts[home] = count
    return home


@allocating_kernel
def may_open(cargo: Cargo, load: Load, container: int) -> bool:
    opened = load.tally[BINS] - len(cargo.room)
    return bool(load.copies_left[container] > 0 and not 0 < cargo.bins_wanted <= opened)


@allocating_kernel
def put(cargo: Cargo, load: Load, piece: int, home: int) -> None:
    """Enter the piece, whose box is set, in the bin."""
    item, box = cargo.items[piece], load.boxes[piece]
    if cargo.limits_stacking:
        weigh_in(cargo, load, piece, home)
    load.bins[piece], load.misfits[home] = home, NONE
    load.spare_mass[home] -= cargo.masses[item]
    load.spare_volume[home] -= cargo.volumes[item]
    load.next_in_bin[piece], load.last_in_bin[home] = load.last_in_bin[home], piece
    level = level_at(box[HIGH, cargo.up], cargo.tolerance)
    load.next_on_level[piece] = load.last_on_level[home, level]
    load.last_on_level[home, level] = piece
    taken = np.empty((2, box.shape[1]))
    for axis in range(box.shape[1]):
        load.reach[home, axis] = max(load.reach[home, axis], box[HIGH, axis])
        taken[LOW, axis] = box[LOW, axis] - cargo.margins[item, LOW, axis]
        taken[HIGH, axis] = box[HIGH, axis] + cargo.margins[item, HIGH, axis]
    count = load.space_counts[home]
    load.space_counts[home] = carve(
        load.spaces[home], count, taken, cargo.smallest, cargo.tolerance
    )
    load.tally[WORK] += count + 50


@allocating_kernel
def spaces_for(cargo: Cargo, load: Load, item: int, home: int) -> Floats:
    """The bin's spaces, less the gaps that this item keeps beyond what every item does."""
    count = load.space_counts[home]
    if len(cargo.gap_keys) == 1:
        return load.spaces[home, :count]
    spaces: Floats = load.spaces[-1]
    taken = np.empty((2, cargo.room.shape[1]))
    for row in range(count):
        copy_box(load.spaces[home], row, spaces, row)
    piece = load.last_in_bin[home]
    while piece != NONE:
        other, wider = cargo.items[piece], False
        if cargo.has_gaps[other]:
            for side in range(2):
                row = gap_row(cargo, other if side else item, item if side else other)
                for axis in range(taken.shape[1]):
                    gap = cargo.gaps[row, axis]
                    wider |= gap > cargo.margins[other, side, axis]
                    taken[side, axis] = load.boxes[piece, side, axis] + (gap if side else -gap)
            load.tally[WORK] += 5 + count * wider
        if wider:
            count = carve(spaces, count, taken, cargo.smallest, cargo.tolerance)
        piece = load.next_in_bin[piece]
    return spaces[:count]


@allocating_kernel
def shared_base(box: Floats, others: Floats, row: int, up: int, time: int, slack: float) -> float:
    """The share of the box's base that lies over the other, if that is there all of its time."""
    share = 1.0
    for axis in range(box.shape[1]):
        side = box[HIGH, axis] - box[LOW, axis]
        shared = min(box[HIGH, axis], others[row, HIGH, axis])
        shared -= max(box[LOW, axis], others[row, LOW, axis])
        if axis == time:
            share *= shared >= side - slack
        elif axis != up:
            share *= max(0.0, shared) / side
    return share


@allocating_kernel
def support_lacking(cargo: Cargo, load: Load, item: int, box: Floats, home: int) -> float:
    floor, slack = box[LOW, cargo.up], cargo.tolerance
    if cargo.must_rest and floor > slack:
        rests = np.empty((MOST_RESTS, 2, box.shape[1]))
        return time_in_air(cargo, box, rests[: rests_under(cargo, load, item, box, home, rests)])
    if cargo.support == 0 or floor <= slack:
        return 0.0
    lacking = cargo.support - 1e-7
    piece = load.last_on_level[home, level_at(floor, slack)]
    while piece != NONE and lacking > 0:
        if abs(load.boxes[piece, HIGH, cargo.up] - floor) <= slack:
            lacking -= shared_base(box, load.boxes, piece, cargo.up, cargo.time, slack)
        load.tally[WORK] += 1
        piece = load.next_on_level[piece]
    return max(0.0, lacking)
