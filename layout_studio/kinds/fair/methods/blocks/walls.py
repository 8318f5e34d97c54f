"""Rows along the walls, each at its wall's angle and broken at doors, zones and columns."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Geometry, edges_of
from layout_studio.kinds.fair.methods.blocks.columns import Columns
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.stretches import (
    Frame,
    Stretch,
    obstructed,
    outside,
    rounded_inwards,
)

_MOST_WALLS = 40


class Wall(NamedTuple):
    """Its frame faces into the hall."""

    frame: Frame
    length: float

    def strip(self, depth: float) -> Geometry:
        return self.frame.rectangle((0, depth), (0, self.length))


def walls_of(site: Geometry, shortest: float) -> list[Wall]:
    """The longest first."""
    walls = []
    for start, end in edges_of(shapely.orient_polygons(site, exterior_cw=True)).tolist():
        angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])) - 90
        walls.append(Wall(Frame(tuple(start), round(angle, 11) % 360), math.dist(start, end)))
    walls.sort(key=lambda wall: -wall.length)
    return [wall for wall in walls[:_MOST_WALLS] if wall.length >= shortest]


def wall_rows(
    ground: Ground,
    modules: Modules,
    walls: Sequence[Wall],
    depths: Sequence[float],
    checkpoint: Checkpoint,
) -> tuple[list[Stretch], list[Geometry]]:
    """The stretches, and for each wall the strip that the ring aisle runs along.

    At a corner, the longer wall's row runs through, and the other stops at its aisle.
    """
    egress, aisle = ground.problem.egress, ground.aisle
    dead_end = math.inf if not egress or egress.max_dead_end is None else egress.max_dead_end
    lined = [(wall, depth) for wall, depth in zip(walls, depths, strict=True) if depth]
    rows: list[Stretch] = []
    strips = []
    floor, narrowest = ground.floor, modules.orders.smallest
    ways = [way for pair in zip(walls, depths, strict=True) for way in _ways_in(ground, *pair)]
    buildable = ground.buildable.difference(shapely.union_all(ways))
    for wall, depth in lined:
        checkpoint()
        # Beside a deep row, the aisle that runs into the corner would be too long a dead end.
        deep = [one.strip(own) for one, own in lined if one != wall and own + aisle / 2 > dead_end]
        walkable = floor.difference(shapely.union_all(deep)) if deep else floor
        found = _along(ground, wall, depth, buildable, walkable, narrowest)
        found = [_trimmed(row, wall, modules, ground.noise) for row in found]
        if not (found := [row for row in found if row.length > ground.noise]):
            continue
        rows += found
        strips.append(wall.frame.rectangle((0, depth), (found[0].start, found[-1].end)))
        fronts = [wall.frame.rectangle((0, depth + aisle), (r.start, r.end)) for r in found]
        buildable = buildable.difference(shapely.union_all(fronts))
        floor = floor.difference(shapely.union_all([row.body for row in found]))
    floor = floor.difference(shapely.union_all(ground.columns))
    return [_with_ends(ground, row, floor, narrowest) for row in rows], strips


def _ways_in(ground: Ground, wall: Wall, depth: float) -> Iterator[Geometry]:
    """From each door in this wall to the ring aisle, so that the next wall's row leaves it free."""
    half = ground.aisle / 2
    for across, along in shapely.get_coordinates(wall.frame.local(ground.doors)).tolist():
        if abs(across) <= half and -half <= along <= wall.length + half:
            middle = max(half, min(along, wall.length - half))
            yield wall.frame.rectangle((0, depth + ground.aisle), (middle - half, middle + half))


def _along(
    ground: Ground, wall: Wall, depth: float, buildable: Geometry, floor: Geometry, narrowest: float
) -> list[Stretch]:
    frame, whole, noise = wall.frame, (0.0, wall.length), ground.noise
    front = depth + max(ground.aisle, 4 * noise)
    columns, cuts = Columns(ground, frame).of_band(0, Profile(depth, True))
    cuts += obstructed(frame.local(buildable), (0, depth), whole, noise)
    cuts += obstructed(frame.local(floor), (depth, front), whole, noise)
    # A wall at an odd angle has no round coordinates, and one that is square has the drawing's.
    shift = float(np.dot(frame.origin, frame.world((0, 1)) - frame.origin))
    shift = shift if frame.angle % 90 == 0 else 0.0
    free = [(start + shift, end + shift) for start, end in outside(cuts, whole)]
    # One stand alone would look lost, unless it fills a gap between fixed ones.
    shortest = narrowest if len(ground.fixed) else 2 * narrowest
    return [
        Stretch(frame, Profile(depth, True), 0.0, start - shift, end - shift, columns)
        for start, end in rounded_inwards(free, ground.step, noise)
        if end - start >= shortest - noise
    ]


def _trimmed(row: Stretch, wall: Wall, modules: Modules, noise: float) -> Stretch:
    """Length that no stand could use is left at a corner, where the next wall's row may."""
    lengths = [module.length for module in modules.whole[row.profile]]
    pitch = min(lengths, default=row.length)
    if any(abs(math.remainder(length, pitch)) > noise for length in lengths):
        return row
    spare, before, after = (
        max(0.0, (row.length + noise) % pitch - noise),
        row.start,
        wall.length - row.end,
    )
    if min(before, after) > row.profile.depth + modules.gap + noise:
        return row
    return (
        replace(row, start=row.start + spare)
        if before < after
        else replace(row, end=row.end - spare)
    )


def _with_ends(ground: Ground, row: Stretch, floor: Geometry, narrowest: float) -> Stretch:
    """Says which ends are open. At a closed one, a visitor must still reach the last front."""
    aisle, noise = ground.aisle, ground.noise
    across = noise, row.profile.depth + aisle / 2
    beside = (
        (row.start - aisle + noise, row.start - noise),
        (row.end + noise, row.end + aisle - noise),
    )
    first, last = (floor.contains(row.frame.rectangle(across, along)) for along in beside)
    margin = max(0.0, (1.04 * ground.passage - narrowest) / 2) if ground.problem.access else 0.0
    return replace(
        row,
        start=row.start + margin * (not first),
        end=row.end - margin * (not last),
        open_ends=(first, last),
        backwards=last and not first,
    )
