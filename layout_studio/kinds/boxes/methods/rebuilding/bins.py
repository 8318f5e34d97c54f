"""Opens bins, enters pieces in them, and keeps their free spaces."""

import numpy as np

from layout_studio.algorithms.free_spaces import carve, copy_row
from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.tables import (
    LEVELS,
    NONE,
    PADDED,
    Gaps,
    Load,
    Room,
    Rules,
    Table,
)
from layout_studio.kinds.boxes.methods.rebuilding.tuning import HEADROOM
from layout_studio.solving.compiled import kernel


@kernel
def level_at(height: float, tolerance: float) -> int:
    """The odd divisor keeps round heights from sharing a list, or falling between two."""
    return int(height / (97.31 * tolerance) + 0.37) % LEVELS


@kernel
def gap_row(gaps: Gaps, before: int, after: int) -> int:
    keys, key = gaps.keys, before * gaps.stride + after
    first, last = 0, len(keys) - 1
    while first < last:
        middle = (first + last) >> 1
        if keys[middle] < key:
            first = middle + 1
        else:
            last = middle
    return first if keys[first] == key else len(keys) - 1


@kernel
def may_open(rules: Rules, pattern: Table, bins: int) -> bool:
    full: bool = pattern.copies_left <= 0 or 0 < rules.bins_wanted <= bins - rules.patterns
    return not full


@kernel
def open_bin(load: Load, spaces: Floats, container: int) -> int:
    home: int = load.tally.bins
    pattern, levels = load.bins[container], load.levels
    load.tally.bins += 1
    pattern.copies_left -= 1
    load.bins[home] = pattern
    for level in range(LEVELS):
        levels[home, level] = levels[container, level]
    _copy_spaces(spaces, container, home, pattern.spaces)
    return home


@kernel
def enter(rules: Rules, load: Load, room: Room, piece: int, home: int) -> None:
    """Enter the piece, whose box is set, in the bin's lists, and take it out of the spaces."""
    new, into, axes = load.pieces[piece], load.bins[home], rules.axes
    item, box, padded = load.items[new.item], load.boxes[piece], load.boxes[PADDED]
    new.bin, into.misfit = home, NONE
    into.spare_mass -= item.mass
    into.spare_volume -= item.volume
    new.next_in_bin, into.last_piece = into.last_piece, piece
    # Carriers are looked for at the clearance below a piece, but a zone keeps no clearance.
    level = level_at(box[axes + rules.up] - new.is_zone * rules.vertical_clearance, rules.tolerance)
    new.next_on_level, load.levels[home, level] = load.levels[home, level], piece
    for side in range(2 * axes):
        padded[side] = box[side] + room.margins[new.item, side] * (-1 if side < axes else 1)
    load.tally.work += into.spaces + 50
    into.spaces = _take_out(rules, room.spaces[home], into.spaces, padded, room.smallest)


@kernel
def spaces_for(
    rules: Rules, load: Load, room: Room, gaps: Gaps, item: int, home: int
) -> tuple[int, int]:
    """The bin's spaces less the item's own gaps, as a row of `room.spaces` and their count."""
    count, piece, axes = load.bins[home].spaces, load.bins[home].last_piece, rules.axes
    if len(gaps.keys) == 1:
        return home, count
    _copy_spaces(room.spaces, home, -1, count)
    padded = load.boxes[PADDED]
    while piece != NONE:
        other, wider = load.pieces[piece].item, False
        if load.items[other].has_gaps:
            before, beyond = gap_row(gaps, item, other), gap_row(gaps, other, item)
            for side in range(2 * axes):
                row, axis, sign = (before, side, -1) if side < axes else (beyond, side - axes, 1)
                gap = gaps.distances[row, axis]
                wider |= gap > room.margins[other, side]
                padded[side] = load.boxes[piece, side] + sign * gap
            load.tally.work += 5 + count * wider
        if wider:
            count = _take_out(rules, room.spaces[-1], count, padded, room.smallest)
        piece = load.pieces[piece].next_in_bin
    return -1, count


@kernel
def _copy_spaces(spaces: Floats, source: int, target: int, count: int) -> None:
    for row in range(count):
        copy_row(spaces[source], row, spaces[target], row)


@kernel
def _take_out(rules: Rules, spaces: Floats, count: int, box: Floats, smallest: Floats) -> int:
    """Carves, and drops small spaces if there are then too many."""
    axes = rules.axes
    count = carve(spaces, count, box, smallest, axes, 2 * axes, rules.tolerance)
    while HEADROOM * count > len(spaces):
        least, dropped = np.inf, 0
        for row in range(count & 15, count, 16):  # A sample will do.
            volume = 1.0
            for axis in range(axes):
                volume *= spaces[row, axes + axis] - spaces[row, axis]
            if volume < least:
                least, dropped = volume, row
        count -= 1
        copy_row(spaces, count, spaces, dropped)
    return count
