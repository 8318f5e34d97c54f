"""The data that the kernels read and write, in groups, and how an instance is put into them.

A box is a row that holds its lowest corner and then its highest. A bin is a container in use. The
first bins, one for each container, are patterns: they hold only its zones, and a bin is opened by
copying its pattern. The pieces are the locked ones, then the free ones, and last the zones.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.rebuilding.tuning import HEADROOM, SPACE_MEMORY
from layout_studio.kinds.boxes.methods.supply import turn_rows

NONE = -1
LEVELS = 127  # Lists per bin, over which its pieces are spread by the height of their tops.
# Spare rows of `Load.boxes`: the best spot in the bin at hand, in any open bin and in any new
# one; the corner that would cost least; and a piece with its gaps.
FOUND, BEST_OPEN, BEST_NEW, AIM, PADDED = SPARE_ROWS = -1, -2, -3, -4, -5
_LEAST_SUPPORT = 1e-5  # A smaller share would be lost in rounding, and leave pieces in the air.
_ROUNDING = 1 + 1e-10

Table = Any  # A structured array. Kernels read its columns as attributes of a row.


def _columns(whole: str = "", real: str = "") -> np.dtype[np.void]:
    ints, floats = [(n, np.int64) for n in whole.split()], [(n, float) for n in real.split()]
    return np.dtype(ints + floats, align=True)


# Turns and links are ranges of rows in their own arrays.
ITEM = _columns("first_turn end_turn first_link end_link has_gaps", "volume mass max_mass_above")
# `carried` is the mass on a piece, and `added` what a new piece would add to that.
PIECE = _columns("item is_zone bin old_bin turn next_in_bin next_on_level", "carried added")
# `misfit` is an item that is known to have no room in the bin as it is.
BIN = _columns("container copies_left last_piece spaces misfit", "cost spare_volume spare_mass")
LINK = _columns("other", "split_cost")
TERM = _columns(real="position_rate extent_rate reach")
TALLY = _columns("bins work")


class Rules(NamedTuple):
    """`up` and `time` are axes, or NONE."""

    axes: int
    up: int
    time: int
    tolerance: float
    vertical_clearance: float
    support: float
    must_rest: bool  # On something at every moment, where no share of support sees to that.
    limits_stacking: bool
    locked: int  # How many pieces are.
    patterns: int
    bins_wanted: int  # 0 for any number.


class Load(NamedTuple):
    """A layout in the making. A bin lists its pieces, and so does each of its `levels`."""

    items: Table
    pieces: Table
    boxes: Floats
    bins: Table
    levels: Ints  # By bin and level: the last piece.
    below: Ints  # Room for a list of the pieces under one.
    tally: Table  # One row.


class Room(NamedTuple):
    """The free spaces keep the gap from a piece that every item does, which is its margin."""

    spaces: Floats  # By bin. The last is for working in.
    sizes: Floats  # By turn.
    smallest: Floats  # The shortest side of any item along each axis.
    margins: Floats  # By item: before it on each axis, and then beyond it.


class Gaps(NamedTuple):
    """The last row of `distances` is the clearance, and its key is above all others."""

    keys: Ints  # Sorted: before * stride + after.
    distances: Floats
    stride: int


class Prices(NamedTuple):
    """`terms` and `pulls` hold what concerns the piece and the bin at hand."""

    position_rates: Floats  # By item.
    extent_rates: Floats  # By container.
    reach: Floats  # By bin.
    links: Table
    link_rates: Floats
    terms: Table  # By axis.
    pulls: Floats  # By link within the bin: the other end's centre, and then the rates.


def rules_of(instance: Instance) -> Rules:
    problem, up = instance.problem, instance.problem.up_axis
    return Rules(
        axes=problem.dimensions,
        up=NONE if up is None else up,
        time=NONE if problem.time_axis is None else problem.time_axis,
        tolerance=float(instance.tolerance),
        vertical_clearance=0.0 if up is None else float(problem.clearances[up]),
        support=max(problem.support, _LEAST_SUPPORT) if up is not None and problem.support else 0.0,
        must_rest=problem.must_rest and not problem.support,
        limits_stacking=problem.limits_stacking,
        locked=len(instance.locked),
        patterns=len(problem.containers),
        bins_wanted=problem.containers_used or 0,
    )


def empty_load(instance: Instance, items: Ints) -> Load:
    """For pieces of these items. The zones are of one more item, and have yet to be entered."""
    problem, count, axes = instance.problem, len(items), instance.problem.dimensions
    pieces = np.zeros(count + len(problem.zones), PIECE)
    boxes = np.zeros((len(pieces) + len(SPARE_ROWS), 2 * axes))
    pieces["item"][:count] = items
    pieces["item"][count:], pieces["is_zone"][count:] = len(problem.items), True
    pieces["old_bin"][count:] = instance.zone_homes
    for row, zone in enumerate(problem.zones, count):
        boxes[row] = *zone.corner, *np.add(zone.corner, zone.size)
    bins = _bin_table(instance, count)
    levels, below = np.full((len(bins), LEVELS), NONE), np.zeros(len(pieces), np.int64)
    return Load(_item_table(instance), pieces, boxes, bins, levels, below, np.zeros(1, TALLY)[0])


def _item_table(instance: Instance) -> Table:
    items = instance.problem.items
    table, turns = np.zeros(len(items) + 1, ITEM), np.cumsum([0, *map(len, instance.turns)])
    rows, limits = table[:-1], [item.max_mass_above for item in items]
    rows["first_turn"], rows["end_turn"] = turns[:-1], turns[1:]
    rows["volume"], rows["mass"] = [item.volume for item in items], [item.mass for item in items]
    rows["max_mass_above"] = [math.inf if kg is None else kg * _ROUNDING for kg in limits]
    rows["has_gaps"][list({item for pair in instance.gaps for item in pair})] = True
    return table


def _bin_table(instance: Instance, pieces: int) -> Table:
    problem, containers = instance.problem, instance.problem.containers
    copies = [min(one.quantity, pieces) for one in containers]
    most = max(min(problem.containers_used or sum(copies), pieces), len(instance.locked))
    table = np.zeros(len(containers) + most, BIN)
    rows = table[: len(containers)]
    rows["container"], rows["copies_left"] = range(len(containers)), copies
    rows["last_piece"], rows["misfit"], rows["spaces"] = NONE, NONE, 1
    rows["cost"] = [0 if problem.maximises else one.cost for one in containers]
    rows["spare_volume"] = instance.room.prod(axis=1) * (1 + 1e-6)
    rows["spare_mass"] = [one.payload * _ROUNDING for one in containers]
    return table


def gaps_of(instance: Instance) -> Gaps:
    pairs, stride = sorted(instance.gaps), len(instance.turns) + 1
    keys = [before * stride + after for before, after in pairs]
    distances = [*(instance.gaps[pair] for pair in pairs), instance.problem.clearances]
    return Gaps(np.array([*keys, stride**2], np.int64), np.array(distances, float), stride)


def empty_room(instance: Instance, gaps: Gaps, bins: int, most_spaces: int) -> Room:
    patterns, axes = instance.room.shape
    most_spaces = int(np.clip(SPACE_MEMORY // (bins * axes), 64, most_spaces))
    spaces = np.zeros((bins + 1, HEADROOM * most_spaces, 2 * axes))
    spaces[:patterns, 0, axes:] = instance.room
    margins = np.tile(gaps.distances[-1], (gaps.stride, 2))
    before, after = np.divmod(gaps.keys[:-1], gaps.stride)
    np.minimum.at(margins[:, axes:], before, gaps.distances[:-1])
    np.minimum.at(margins[:, :axes], after, gaps.distances[:-1])
    margins[-1] = 0  # Of the zones.
    _, sizes = turn_rows(instance, range(len(instance.turns)))
    return Room(spaces, sizes, sizes.min(axis=0) - instance.tolerance, margins)


def prices_of(instance: Instance, load: Load) -> Prices:
    """Each link is listed under each of its items, and `load.items` is told where."""
    axes, priced = instance.problem.dimensions, not instance.problem.maximises
    pieces = {item: piece for piece, item in enumerate(load.pieces["item"].tolist())}
    first_zone, rows = len(load.pieces) - len(instance.zone_homes), []
    for one, other, zone, rates, split_cost in instance.ties if priced else ():
        if zone is not None:
            rows.append((one, (first_zone + zone, split_cost), rates))
        elif other is not None and one in pieces and other in pieces:
            rows.append((one, (pieces[other], split_cost), rates))
            rows.append((other, (pieces[one], split_cost), rates))
    rows.sort()
    starts = np.searchsorted([row[0] for row in rows], np.arange(len(load.items) + 1))
    load.items["first_link"], load.items["end_link"] = starts[:-1], starts[1:]
    return Prices(
        position_rates=np.vstack([instance.position_rates * priced, np.zeros(axes)]),
        extent_rates=instance.extent_rates * priced,
        reach=np.zeros((len(load.bins), axes)),
        links=np.array([row[1] for row in rows], LINK),
        link_rates=np.array([row[2] for row in rows], float).reshape(-1, axes),
        terms=np.zeros(axes, TERM),
        pulls=np.zeros((len(rows), 2 * axes)),
    )
