"""The racks from above, side by side."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from layout_studio.core.drawing import (
    Disc,
    Drawing,
    Labels,
    Mark,
    Region,
    Role,
    Segments,
    shape_mark,
    wrapped,
    zone_look,
)
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Circle, Polygon, Shape
from layout_studio.core.tray import tray_centers
from layout_studio.core.value import Point
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.bodies import Body
from layout_studio.kinds.racks.problem.hulls import CuboidHull, CylinderHull, Hull
from layout_studio.kinds.racks.scoring.mass_properties import MassProperties
from layout_studio.kinds.racks.scoring.placed import Placed, PlacedObject

CENTER_TONE, TARGET_TONE, _WAITING_TONE = 1, 2, 7
_RACK_TONES = 0, 3, 6, 5, 4


def tone_of(one: PlacedObject) -> int:
    return 1 if one.placement.locked else _RACK_TONES[one.rack % len(_RACK_TONES)]


def shown_hull(placed: Placed) -> Hull:
    """Where the goal is the smallest cylinder, the one that the layout needs."""
    hull = placed.problem.container
    if placed.problem.goal == "smallest" and len(placed) and isinstance(hull, CylinderHull):
        return hull.replace(radius=placed.needed_radius)
    return hull


def section(hull: Hull, z: float) -> Shape:
    if isinstance(hull, CuboidHull):
        return Polygon.rectangle(
            (-hull.length / 2, -hull.width / 2), (hull.length / 2, hull.width / 2)
        )
    return Circle(center=(0, 0), radius=max(hull.radius_at(z), 1e-6 * hull.height))


class RackPlans:
    """The first of `racks` keeps its own coordinates."""

    def __init__(
        self, problem: RacksProblem, layout: Layout, racks: Sequence[int] | None = None
    ) -> None:
        self.problem = problem
        self._placed = Placed(problem, layout)
        self.objects = self._placed.objects()
        self.hull = shown_hull(self._placed)
        self._shows_all = racks is None
        racks = range(len(problem.racks)) if racks is None else racks
        self.half = max(max(section(self.hull, z).bounds) for z in (0, self.hull.height))
        columns = max(3, math.ceil(math.sqrt(2 * len(racks))))
        self.origins = {
            rack: (at % columns * 2.15 * self.half, -(at // columns) * 2.45 * self.half)
            for at, rack in enumerate(racks)
        }

    def drawing(self) -> Drawing:
        marks = [mark for rack in self.origins for mark in self._rack(rack)]
        shown = []
        for row, one in zip(self._placed.rows.tolist(), self.objects, strict=True):
            if one.rack in self.origins:
                origin = np.array(self.origins[one.rack])
                marks.append(
                    _footprint(one.body, origin + one.corners, one.ref, "Objects", tone_of(one))
                )
                shown.append((row, origin + one.placement.center[:2], one.ref))
        marks += [*self._names(shown), *self._balance()]
        return Drawing([*marks, *(self._tray() if self._shows_all else ())])

    def waiting(self) -> dict[int, Point]:
        placed = {one.item.id for one in self.objects}
        items = [at for at, item in enumerate(self.problem.items) if item.id not in placed]
        xs, ys = zip(*self.origins.values(), strict=True)
        sizes = [(2 * reach, 2 * reach) for reach in self.problem.bodies.reaches[items].tolist()]
        centers = tray_centers(
            sizes, max(xs) + 2 * self.half, min(ys) - 1.1 * self.half, -self.half
        )
        return dict(zip(items, centers, strict=True))

    def _rack(self, rack: int) -> Iterator[Mark]:
        problem, (x, y) = self.problem, self.origins[rack]
        floor, ceiling = (
            section(self.hull, z) for z in (problem.racks[rack], problem.ceiling(rack))
        )
        yield shape_mark(floor.moved(x, y), "Racks", Role.AREA)
        if ceiling.bounds[2] < floor.bounds[2]:
            yield shape_mark(ceiling.moved(x, y), "Wall at the ceiling", Role.CLEARANCE)
        title = problem.rack_title(rack)
        place, room = [(x, y + 1.13 * self.half)], [(2 * self.half, 0.24 * self.half)]
        yield Labels([title], np.array(place), np.array(room), layer="Labels", role=Role.GUIDE)
        for at, zone in enumerate(problem.zones):
            if zone.rack == rack:
                yield shape_mark(zone.shape.moved(x, y), *zone_look(zone.enabled), Ref("zones", at))

    def _balance(self) -> Iterator[Mark]:
        whole = MassProperties(self._placed)
        for origin in self.origins.values():
            center, aim = whole.center[:2] + origin, whole.aim[:2] + origin
            yield from balance_marks(center, aim, self.half, bool(self.objects))

    def _tray(self) -> Iterator[Mark]:
        waiting = [(at, np.array(c), Ref("items", at)) for at, c in self.waiting().items()]
        for at, center, ref in waiting:
            body = self.problem.items[at].shape
            yield _footprint(body, body.outline + center, ref, "Not placed", _WAITING_TONE)
        yield from self._names(waiting)

    def _names(self, things: list[tuple[int, Floats, Ref]]) -> Iterator[Mark]:
        """Each thing is an item's index, where it is drawn, and what a click selects."""
        if things:
            items, centers, refs = zip(*things, strict=True)
            room = np.sqrt(self.problem.bodies.areas[list(items)])[:, None] * (1.05, 0.7)
            texts = [wrapped(self.problem.items[at].id) for at in items]
            yield Labels(texts, np.array(centers), room, refs, layer="Labels", role=Role.ITEM)


def balance_marks(center: Floats, target: Floats, size: float, loaded: bool) -> Iterator[Mark]:
    """A cross at the target, and a dot at the centre of mass."""
    cross = target + 0.07 * size * np.array([[(-1, 0), (1, 0)], [(0, -1), (0, 1)]])
    yield Segments(cross, layer="Target", role=Role.HIGHLIGHT, tone=TARGET_TONE)
    if loaded:
        dot = (center[0], center[1]), 0.025 * size
        yield Disc(*dot, layer="Centre of mass", role=Role.HIGHLIGHT, tone=CENTER_TONE)


def _footprint(body: Body, corners: Floats, ref: Ref, layer: str, tone: int) -> Mark:
    if body.rounding:
        x, y = corners[0]
        return Disc((x, y), body.rounding, ref, layer=layer, role=Role.ITEM, tone=tone)
    return Region([corners], ref, layer=layer, role=Role.ITEM, tone=tone)
