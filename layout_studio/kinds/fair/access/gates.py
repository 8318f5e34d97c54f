"""The places where a passage through a strip would join two courts, and what each costs."""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, Ints, polygons_in
from layout_studio.kinds.fair.access.courts import Courts
from layout_studio.kinds.fair.access.floor import Floor
from layout_studio.kinds.fair.access.plan import Plan
from layout_studio.kinds.fair.matrix.site import Strip


class Gate(NamedTuple):
    """Freeing the grid rows from `first` to `end` in `strip` loses `cost` stands."""

    cost: int
    strip: Strip
    first: int
    end: int
    courts: tuple[int, int]


def gates_of(plan: Plan, courts: Courts, floor: Floor) -> Iterator[Gate]:
    width, frontage = floor.passage, plan.site.grid.frontage
    places = np.concatenate([floor.starts, floor.locked_fronts])[:, 1]
    in_line = np.floor(places - floor.radius + 2 * floor.play).astype(np.int64)
    for strip, sides in plan.sides.items():
        runs = np.concatenate([plan.runs(side) for side in sides])
        if not len(runs):
            continue
        firsts = np.union1d(in_line, _flush_with_stands(runs, frontage, width))
        costs = _costs(runs, firsts, frontage, width)
        low, high = _cleared(runs, firsts, frontage, width)
        # The disc's centre crosses each gate inside a box that reaches into both aisles.
        reach, inset = floor.radius + 1, floor.radius - floor.play
        left, right = strip.column - reach, strip.column + strip.rows * plan.site.grid.depth + reach
        crossings = shapely.box(left, low + inset, right, high - inset)
        for index, pair in _joined(crossings, courts, floor):
            first = int(firsts[index])
            yield Gate(int(costs[index]), strip, first, first + width, pair)


def _flush_with_stands(runs: Ints, frontage: int, width: int) -> Ints:
    """The first rows of gates that leave a whole number of stands on one side."""
    firsts = []
    for first, end in runs.tolist():
        offsets = np.arange(0, end - first + 1, frontage)
        firsts += [first + offsets, end - width - offsets]
    return np.concatenate(firsts)


def _remains(runs: Ints, firsts: Ints, width: int) -> tuple[Ints, Ints]:
    """[gate, run]: the length of each run that is left below each gate, and above it."""
    lengths = runs[:, 1] - runs[:, 0]
    below, above = firsts[:, None] - runs[:, 0], runs[:, 1] - firsts[:, None] - width
    return below.clip(0, lengths), above.clip(0, lengths)


def _costs(runs: Ints, firsts: Ints, frontage: int, width: int) -> Ints:
    below, above = _remains(runs, firsts, width)
    lost = (runs[:, 1] - runs[:, 0]) // frontage - below // frontage - above // frontage
    costs: Ints = lost.sum(axis=1)
    return costs


def _cleared(runs: Ints, firsts: Ints, frontage: int, width: int) -> tuple[Ints, Ints]:
    """The rows around each gate that are sure to be free: more than its own at a strip's end."""
    below, above = _remains(runs, firsts, width)
    beyond = frontage + 2 * width
    tops = np.where(below >= frontage, runs[:, 0] + below, firsts[:, None] - beyond)
    bottoms = np.where(above >= frontage, runs[:, 1] - above, firsts[:, None] + width + beyond)
    return tops.max(axis=1), bottoms.min(axis=1)


def _joined(
    crossings: Geometry, courts: Courts, floor: Floor
) -> Iterator[tuple[int, tuple[int, int]]]:
    """Each crossing's index, with each pair of courts that no wall or zone parts inside it."""
    index, court = shapely.STRtree(crossings).query(courts.tree.geometries, "intersects")[::-1]
    clear = shapely.covers(floor.centres, crossings)
    for at in np.flatnonzero(np.bincount(index) > 1).tolist():
        if clear[at]:
            groups = [court[index == at]]
        else:
            pieces = polygons_in(floor.centres.intersection(crossings[at]))
            groups = [courts.tree.query(piece, "intersects") for piece in pieces]
        for group in groups:
            for pair in itertools.combinations(group.tolist(), 2):
                yield at, pair
