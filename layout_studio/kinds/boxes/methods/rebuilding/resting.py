"""Keeps a piece out of the air for all of its stay: others, and zones, may take turns under it."""

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.cargo import (
    HIGH,
    LOW,
    NONE,
    WORK,
    Cargo,
    Load,
    gap_row,
    level_at,
)
from layout_studio.kinds.boxes.methods.rebuilding.spaces import copy_box, fit
from layout_studio.solving.compiled import allocating_kernel

MOST_RESTS = 64


@allocating_kernel
def rests_under(
    cargo: Cargo, load: Load, item: int, region: Floats, home: int, rests: Floats
) -> int:
    """Copy the boxes that the item could rest on at the region's floor. Returns how many."""
    boxes, up, slack = load.boxes, cargo.up, cargo.tolerance
    floor, gap, count, looks = region[LOW, up], cargo.gaps[-1, up], 0, 5
    # With gaps of its own, the item may rest on tops of any height.
    gapped = cargo.has_gaps[item] > 0
    chain = load.next_in_bin if gapped else load.next_on_level
    level = level_at(max(0.0, floor - gap), slack)
    piece = load.last_in_bin[home] if gapped else load.last_on_level[home, level]
    while piece != NONE and count < len(rests):
        if _meets(boxes, piece, region, up, slack):
            if gapped:
                gap = cargo.gaps[gap_row(cargo, cargo.items[piece], item), up]
            if abs(boxes[piece, HIGH, up] + gap - floor) <= slack:
                copy_box(boxes, piece, rests, count)
                count += 1
        piece, looks = chain[piece], looks + 1
    for zone in range(len(cargo.zones)):
        here = cargo.zone_homes[zone] == load.containers[home] and count < len(rests)
        level_with = abs(cargo.zones[zone, HIGH, up] - floor) <= slack
        if here and level_with and _meets(cargo.zones, zone, region, up, slack):
            copy_box(cargo.zones, zone, rests, count)
            count += 1
    load.tally[WORK] += looks
    return count


@allocating_kernel
def time_in_air(cargo: Cargo, box: Floats, rests: Floats) -> float:
    """The share of the box's stay that is left when it first has none of `rests` under it."""
    up, time, slack = cargo.up, cargo.time, cargo.tolerance
    now, end = box[LOW, time], box[HIGH, time]
    while now < end - slack:
        until = now
        for row in range(len(rests)):
            if rests[row, LOW, time] <= now + slack and _meets(rests, row, box, up, slack):
                until = max(until, rests[row, HIGH, time])
        if until == now:
            return float((end - now) / (end - box[LOW, time]))
        now = until
    return 0.0


@allocating_kernel
def find_rest(
    cargo: Cargo, rests: Floats, spaces: Floats, row: int, size: Floats, box: Floats
) -> bool:
    """Leave the box if it is never in the air, or else try it over each of `rests`."""
    for attempt in range(len(rests) + 1):
        if attempt:
            fit(spaces, row, size, rests[attempt - 1, LOW], cargo.up, cargo.tolerance, box)
        if time_in_air(cargo, box, rests) == 0:
            return True
    return False


@allocating_kernel
def _meets(boxes: Floats, row: int, box: Floats, up: int, slack: float) -> bool:
    """Whether the two overlap on all axes but `up`, by more than the score takes for rounding."""
    for axis in range(box.shape[1]):
        start = max(boxes[row, LOW, axis], box[LOW, axis])
        if axis != up and min(boxes[row, HIGH, axis], box[HIGH, axis]) - start <= 20 * slack:
            return False
    return True
