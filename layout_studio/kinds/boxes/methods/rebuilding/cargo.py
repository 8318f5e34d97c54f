"""An instance in the form that the placing kernels read, and the arrays that they write.

A box is an array [LOW or HIGH, axis]. A bin is a container in use; the first bins stay empty, one
for each container, as patterns for those that are opened.
"""

import math
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import placeable, turn_rows
from layout_studio.kinds.boxes.problem.check import MOST_PIECES
from layout_studio.solving.compiled import allocating_kernel

LOW, HIGH = 0, 1
NONE = -1
LEVELS = 127  # Lists per bin, over which its pieces are spread by the height of their tops.
_LEAST_SUPPORT = 1e-5  # A smaller share would be lost in rounding, and leave pieces in the air.


class Cargo(NamedTuple):
    """The locked pieces come first. `first_turn` and `first_tie` index rows by item."""

    items: Ints
    locked: int
    first_turn: Ints
    turns: Floats
    volumes: Floats
    masses: Floats
    position_rates: Floats
    smallest: Floats  # The shortest side along each axis.
    margins: Floats  # By item, side and axis: the gap that every other item keeps.
    gap_keys: Ints  # Sorted: before * number of items + after, and then a key above them all.
    gaps: Floats  # A row per key; the last is the clearance.
    has_gaps: Ints
    first_tie: Ints
    tie_ends: Ints  # The other piece, or NONE and the container of the zone.
    tie_points: Floats
    tie_rates: Floats
    split_costs: Floats
    room: Floats
    copies: Ints
    costs: Floats
    extent_rates: Floats
    max_masses: Floats
    max_masses_above: Floats
    limits_stacking: bool
    zone_homes: Ints
    zones: Floats
    bins_wanted: int
    support: float
    must_rest: bool  # On something at every moment, where no share of support sees to that.
    up: int
    time: int
    tolerance: float


class Load(NamedTuple):
    """A layout in the making, by piece and by bin. Lists of pieces end with NONE."""

    bins: Ints
    boxes: Floats
    turns: Ints
    carried: Floats
    next_in_bin: Ints
    next_on_level: Ints
    containers: Ints
    last_in_bin: Ints
    last_on_level: Ints
    misfits: Ints  # An item that is known to have no room in the bin as it is.
    reach: Floats
    spare_volume: Floats
    spare_mass: Floats
    spaces: Floats  # The last row is for working in.
    space_counts: Ints
    copies_left: Ints
    tally: Ints


BINS, WORK = 0, 1  # What `Load.tally` counts.


@allocating_kernel
def level_at(height: float, tolerance: float) -> int:
    """The odd divisor keeps round heights from sharing a list, or falling between two."""
    return int(height / (97.31 * tolerance) + 0.37) % LEVELS


@allocating_kernel
def gap_row(cargo: Cargo, before: int, after: int) -> int:
    key, first, last = before * len(cargo.masses) + after, 0, len(cargo.gap_keys) - 1
    while first < last:
        middle = (first + last) // 2
        first, last = (middle + 1, last) if cargo.gap_keys[middle] < key else (first, middle)
    return first if cargo.gap_keys[first] == key else len(cargo.gap_keys) - 1


def cargo_of(instance: Instance) -> Cargo:
    problem = instance.problem
    count = len(problem.items)
    locked = np.array([piece.item for piece in instance.locked], np.int64)
    items = np.concatenate([locked, np.repeat(np.arange(count), _worth_trying(instance))])
    _, turns = turn_rows(instance, range(count))
    pairs = np.array(sorted(instance.gaps), np.int64).reshape(-1, 2)
    gaps = np.array(
        [*(gap for _, gap in sorted(instance.gaps.items())), problem.clearances],
        float,
    )
    supported = problem.up_axis is not None and problem.support
    priced = float(problem.goal == "place_all")
    above = [math.inf if i.max_mass_above is None else i.max_mass_above for i in problem.items]
    zones = [(zone.corner, np.add(zone.corner, zone.size)) for zone in problem.zones]
    return Cargo(
        items,
        len(locked),
        np.cumsum([0, *map(len, instance.turns)]),
        turns,
        np.array([item.volume for item in problem.items], float),
        np.array([item.mass for item in problem.items], float),
        instance.position_rates * priced,
        turns.min(axis=0) - instance.tolerance,
        _margins(count, pairs, gaps),
        np.append(pairs[:, 0] * count + pairs[:, 1], count**2),
        gaps,
        np.bincount(pairs.ravel(), minlength=count),
        *_ties(instance, items),
        room=instance.room,
        copies=np.array([min(one.quantity, len(items)) for one in problem.containers], np.int64),
        costs=np.array([one.cost for one in problem.containers]) * priced,
        extent_rates=instance.extent_rates * priced,
        max_masses=np.array([one.payload for one in problem.containers]) * (1 + 1e-10),
        max_masses_above=np.array(above) * (1 + 1e-10),
        limits_stacking=problem.limits_stacking,
        zone_homes=np.array(instance.zone_homes, np.int64),
        zones=np.array(zones, float).reshape(-1, 2, problem.dimensions),
        bins_wanted=problem.containers_used or 0,
        support=max(problem.support, _LEAST_SUPPORT) if supported else 0.0,
        must_rest=problem.must_rest and not problem.support,
        up=NONE if problem.up_axis is None else problem.up_axis,
        time=NONE if problem.time_axis is None else problem.time_axis,
        tolerance=instance.tolerance,
    )


def empty_load(cargo: Cargo, most_spaces: int) -> Load:
    pieces, (containers, axes) = len(cargo.items), cargo.room.shape
    bins = containers + min(cargo.bins_wanted or int(cargo.copies.sum()), pieces)
    bins = max(bins, containers + cargo.locked)
    most_spaces = int(np.clip(8_000_000 // (bins * axes), 64, most_spaces))
    return Load(
        bins=np.full(pieces, NONE),
        boxes=np.zeros((pieces, 2, axes)),
        turns=np.zeros(pieces, np.int64),
        carried=np.zeros(pieces),
        next_in_bin=np.zeros(pieces, np.int64),
        next_on_level=np.zeros(pieces, np.int64),
        containers=np.arange(bins),
        last_in_bin=np.full(bins, NONE),
        last_on_level=np.zeros((bins, LEVELS), np.int64),
        misfits=np.full(bins, NONE),
        reach=np.zeros((bins, axes)),
        spare_volume=np.zeros(bins),
        spare_mass=np.zeros(bins),
        spaces=np.zeros((bins + 1, most_spaces, 2, axes)),
        space_counts=np.zeros(bins + 1, np.int64),
        copies_left=cargo.copies.copy(),
        tally=np.zeros(2, np.int64),
    )


def _worth_trying(instance: Instance) -> Ints:
    """How many pieces of each item, cut down evenly if a "fill" has too many on offer."""
    counts = placeable(instance)
    share = min(1.0, MOST_PIECES / max(1.0, float(counts.sum())))
    tried: Ints = np.ceil(counts * share).astype(np.int64)
    return tried


def _margins(count: int, pairs: Ints, gaps: Floats) -> Floats:
    margins = np.tile(gaps[-1], (count, 2, 1))
    np.minimum.at(margins[:, HIGH], pairs[:, 0], gaps[:-1])
    np.minimum.at(margins[:, LOW], pairs[:, 1], gaps[:-1])
    return margins


def _ties(instance: Instance, items: Ints) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Each link is listed under each of its items."""
    problem = instance.problem
    pieces = {item: piece for piece, item in enumerate(items.tolist())}
    origin = problem.per_axis(0.0)
    rows = []
    for one, other, zone, rates, split_cost in () if problem.maximises else instance.ties:
        if zone is not None:
            center = problem.zones[zone].center
            rows.append((one, (NONE, instance.zone_homes[zone]), center, rates, split_cost))
        elif other is not None and one in pieces and other in pieces:
            rows.append((one, (pieces[other], NONE), origin, rates, split_cost))
            rows.append((other, (pieces[one], NONE), origin, rates, split_cost))
    rows.sort()
    return (
        np.searchsorted([row[0] for row in rows], np.arange(len(problem.items) + 1)),
        np.array([row[1] for row in rows], np.int64).reshape(-1, 2),
        np.array([row[2] for row in rows], float).reshape(-1, len(origin)),
        np.array([row[3] for row in rows], float).reshape(-1, len(origin)),
        np.array([row[4] for row in rows], float),
    )
