"""A fair as a plan."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.drawing import (
    Disc,
    Drawing,
    Labels,
    Mark,
    Rectangles,
    Region,
    Role,
    Segments,
    shape_mark,
    zone_look,
)
from layout_studio.core.geometry import as_geometry, polygon_geometry, rings_of
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.problem import Access, Area, FairProblem, Zone
from layout_studio.kinds.fair.problem.stands import Stands


def draw(problem: FairProblem, layout: Layout) -> Drawing:
    marks: list[Mark] = [
        shape_mark(area.shape, "Areas", Role.AREA, Ref("areas", index))
        for index, area in enumerate(problem.areas)
    ]
    marks += _stand_marks(layout)
    for index, zone in enumerate(problem.zones):
        marks += _zone_marks(zone, Ref("zones", index))
    if problem.access:
        marks += _entrance_marks(problem.access, problem.areas)
    return Drawing(marks)


def _entrance_marks(access: Access, areas: Sequence[Area]) -> Iterator[Mark]:
    """Each is as wide as the passage, and named on a side that is outside the areas."""
    width = access.passage
    grounds = [as_geometry(area.shape, width / 10, outside=True) for area in areas]
    for point in access.entrances:
        yield Disc(point, width / 2, layer="Entrances", role=Role.HIGHLIGHT, tone=2)
        sides = point + width * np.array([(0, -1), (0, 1), (-2.5, 0), (2.5, 0)])
        side = min(sides, key=lambda side: shapely.contains_xy(grounds, *side).any())
        room = np.array([(4 * width, width)])
        yield Labels(["Entrance"], side[None], room, layer="Labels", role=Role.GUIDE)


@lru_cache(maxsize=4096)
def _zone_marks(zone: Zone, ref: Ref) -> tuple[Mark, ...]:
    marks: list[Mark] = []
    layer, role = zone_look(zone.enabled)
    if isinstance(zone.shape, Circle):
        center = zone.shape.center
        room = np.full(2, 1.6 * zone.shape.radius)
        if zone.clearance and zone.enabled:
            reach = zone.shape.radius + zone.clearance
            marks.append(Disc(center, reach, ref, layer="Clearances", role=Role.CLEARANCE))
    else:
        body = polygon_geometry(zone.shape)
        left, bottom, right, top = zone.shape.bounds
        center = (left + right) / 2, (bottom + top) / 2
        room = np.zeros(2)
        if body.is_valid:
            center = body.representative_point().coords[0]
            room = np.array([right - left, top - bottom]) * body.area / body.envelope.area
            if zone.clearance and zone.enabled:
                rings = rings_of(body.buffer(zone.clearance))
                marks.append(Region(rings, ref, layer="Clearances", role=Role.CLEARANCE))
    name = Labels([zone.id], np.array([center]), room[None], [ref], layer="Labels", role=role)
    return *marks, shape_mark(zone.shape, layer, role, ref), name


def _stand_marks(layout: Layout) -> Iterator[Mark]:
    if not layout.placements:
        return
    stands = Stands.of(layout.placements)
    refs = [Ref(PLACEMENTS, index) for index in range(len(stands))]
    locked = np.array([stand.fixed for stand in layout.placements])
    for tone, members in enumerate((np.flatnonzero(~locked), np.flatnonzero(locked))):
        if len(members):
            yield Rectangles(
                stands.centers[members],
                stands.sizes[members],
                stands.angles[members],
                [refs[index] for index in members.tolist()],
                layer="Stands",
                role=Role.ITEM,
                tone=tone,
                meaning="Locked stands" if tone else "",
            )
    yield Segments(stands.corners[:, 1:3], least_length=7, layer="Fronts", role=Role.FRONT)

    # Text stays level, so a turned stand offers the level box that fits inside it.
    cos, sin = np.abs(stands.facing).T
    level = np.where((cos >= sin)[:, None], stands.sizes, stands.sizes[:, ::-1])
    square = stands.sizes.min(axis=1) / (cos + sin)
    room = np.where((np.minimum(cos, sin) < 0.05)[:, None], level, square[:, None])
    texts = [f"{p.item}\n{p.label}" if p.label else p.item for p in layout.placements]
    yield Labels(texts, stands.centers, room, refs, layer="Labels", role=Role.ITEM)
