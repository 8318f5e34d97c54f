"""The places where a passage through a strip would join two regions, and what each costs."""

import itertools
from collections.abc import Iterator
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats, Geometry, Ints
from layout_studio.kinds.fair.methods.matrix.instance import Strip
from layout_studio.kinds.fair.methods.strips.access.cutting import CutStrips
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.regions import Regions


class Gate(NamedTuple):
    """Freeing the grid rows from `first` to `end` in `strip` loses `cost` stands."""

    cost: int
    strip: Strip
    first: int
    end: int
    regions: tuple[int, int]


def gates_of(
    cut: CutStrips, regions: Regions, floor: Floor, checkpoint: Checkpoint
) -> Iterator[Gate]:
    """For each strip and each pair of regions beside it, the cheapest gates."""
    width, frontage = floor.passage, cut.instance.grid.frontage
    places = np.concatenate([floor.starts, floor.locked_fronts])[:, 1]
    in_line = np.floor(places - floor.radius + 2 * floor.slack).astype(np.int64)
    depth, strips = cut.instance.grid.depth, list(cut.sides)
    starts = [*(strip.column for strip in strips[1:]), np.inf]
    ends = [-np.inf, *(strip.column + strip.rows * depth for strip in strips)]
    for (strip, sides), before, after in zip(cut.sides.items(), ends, starts, strict=False):
        checkpoint()
        runs = np.concatenate([cut.instance.runs(*side) for side in sides])
        if not len(runs):
            continue
        firsts = np.union1d(in_line, _flush_with_stands(runs, frontage, width))
        costs = _costs(runs, firsts, frontage, width)
        low, high = _cleared(runs, firsts, frontage, width)
        # The disc's centre crosses each gate inside a box that reaches into both aisles,
        # but keeps off the next strips, or a way round a pillar could seem to lead through them.
        reach, inset = floor.radius + 1, floor.radius - floor.slack
        left = max(strip.column - reach, before + inset)
        right = min(strip.column + strip.rows * depth + reach, after - inset)
        crossings = shapely.box(left, low + inset, right, high - inset)
        cheapest: dict[tuple[int, int], int] = {}
        for cost, index, pair in sorted(_joined(crossings, costs, regions, floor)):
            if cost == cheapest.setdefault(pair, cost):
                first = int(firsts[index])
                yield Gate(cost, strip, first, first + width, pair)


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
    crossings: Geometry, costs: Ints, regions: Regions, floor: Floor
) -> Iterator[tuple[int, int, tuple[int, int]]]:
    """Each crossing's cost and index, with each pair of regions that no wall or zone parts in it.

    It may leave out those that cost more than another for the same pair.
    """
    index, region = _touching(crossings, regions)
    clear = np.bincount(index, minlength=len(crossings)) > 1
    clear[clear] = shapely.covers(floor.centres, crossings[clear])
    cheapest: dict[tuple[int, int], int] = {}
    doubtful = set()
    meetings = [(int(costs[at]), not clear[at], at, pair) for at, pair in _pairs(index, region)]
    for cost, obstructed, at, pair in sorted(meetings):
        if cost <= cheapest.get(pair, cost):
            if obstructed:
                doubtful.add(at)
            else:
                cheapest[pair] = cost
                yield cost, at, pair
    if doubtful:
        parted = np.array(sorted(doubtful))
        # Cutting the whole floor for each crossing would take quadratic time.
        band = _clipped(floor.centres, shapely.total_bounds(crossings[parted]))
        pieces, owners = shapely.get_parts(band.intersection(crossings[parted]), return_index=True)
        solid = shapely.area(pieces) > 0
        owners = parted[owners[solid]].tolist()
        for piece, pair in _pairs(*_touching(pieces[solid], regions)):
            yield int(costs[owners[piece]]), owners[piece], pair


def _clipped(geometry: Geometry, bounds: Floats) -> Geometry:
    quick = shapely.clip_by_rect(geometry, *bounds + np.array([-1, -1, 1, 1]))
    return quick if quick.is_valid else geometry.intersection(shapely.box(*bounds))


def _touching(shapes: Geometry, regions: Regions) -> tuple[Ints, Ints]:
    """The indices of the shapes and regions that meet, sorted by both."""
    index, region = regions.tree.query(shapes)
    meet = shapely.intersects(regions.tree.geometries[region], shapes[index])
    order = np.lexsort((region[meet], index[meet]))
    return index[meet][order], region[meet][order]


def _pairs(index: Ints, region: Ints) -> Iterator[tuple[int, tuple[int, int]]]:
    meetings = zip(index.tolist(), region.tolist(), strict=True)
    for at, group in itertools.groupby(meetings, key=itemgetter(0)):
        for pair in itertools.combinations(map(itemgetter(1), group), 2):
            yield at, pair
