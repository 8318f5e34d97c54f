"""A fair as a plan."""

from functools import lru_cache
from itertools import compress
from operator import not_

import numpy as np

from layout_studio.core.drawing import (
    Disc,
    Drawing,
    Labels,
    Mark,
    Region,
    Role,
    shape_mark,
    zone_look,
)
from layout_studio.core.geometry import polygon_geometry, rings_of
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.drawing.doors import door_marks
from layout_studio.kinds.fair.drawing.stands import stand_marks
from layout_studio.kinds.fair.problem import FairProblem, Zone


def draw(problem: FairProblem, layout: Layout) -> Drawing:
    marks: list[Mark] = [
        shape_mark(area.shape, "Areas", Role.AREA, Ref("areas", index))
        for index, area in enumerate(problem.areas)
    ]
    zones = [_zone_marks(zone, Ref("zones", index)) for index, zone in enumerate(problem.zones)]
    walkways = [zone.walkable and zone.enabled for zone in problem.zones]  # They lie underneath.
    marks += (mark for some in compress(zones, walkways) for mark in some)
    marks += stand_marks(problem, layout)
    marks += (mark for some in compress(zones, map(not_, walkways)) for mark in some)
    return Drawing([*marks, *door_marks(problem)])


@lru_cache(maxsize=4096)
def _zone_marks(zone: Zone, ref: Ref) -> tuple[Mark, ...]:
    marks: list[Mark] = []
    layer, role = zone_look(zone.enabled)
    if zone.enabled and zone.column:
        return (shape_mark(zone.shape, "Columns", Role.COLUMN, ref),)
    if zone.enabled and zone.walkable:
        layer, role = "Aisles", Role.WALKWAY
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
