"""Where a stand may be, and where a visitor may, whatever the other stands."""

import copy

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, Geometry, rectangle_corners
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import (
    barriers_of,
    body_of,
    core_of,
    doors_of,
    site_of,
    tolerance_of,
)
from layout_studio.kinds.fair.problem.stands import Stands

_Margins = list[tuple[Geometry, float]]  # Things, each with the distance to keep from it.


class Ground:
    """`aisle` is wide enough for the `passage`, and no way in or out leads through `barriers`."""

    def __init__(self, problem: FairProblem) -> None:
        self.problem, self.tolerance = problem, tolerance_of(problem)
        access, egress = problem.access, problem.egress
        self.passage = max(access.passage if access else problem.aisle, 10 * self.tolerance)
        self.aisle = max(problem.aisle, self.passage)
        self.site = copy.copy(site_of(problem.areas, self.tolerance))  # Preparing changes it.
        shapely.prepare(self.site)
        self.barriers = [body_of(shape, self.passage / 1000) for shape in barriers_of(problem)]
        self.doors = [door for door in doors_of(problem) if not door.is_empty]
        zones = [(zone, *core_of(zone)) for zone in problem.zones]
        clear = egress.clear if egress else 0.0
        self._forbidden = [
            *((core, radius + zone.clearance) for zone, core, radius in zones if not zone.column),
            *((door, clear) for door in self.doors),
        ]
        self._solid = [(c, r) for zone, c, r in zones if not (zone.walkable or zone.column)]
        reach = self.passage / 2 - self.tolerance if access else None
        self._columns = [(c, r + reach) for zone, c, r in zones if zone.column and reach]
        points = (*access.entrances, *access.destinations) if access else ()
        self._doorways = [
            *((shapely.Point(point), self.aisle / 2) for point in points),
            *((door, self.passage / 2) for door in self.doors),
        ]

    def shapes(self, boxes: Stands) -> Geometry:
        """Polygons smaller by the tolerance, so that boxes which only touch do not meet."""
        sizes = np.maximum(boxes.sizes - 2 * self.tolerance, boxes.sizes / 2)
        return shapely.polygons(rectangle_corners(boxes.centers, sizes, boxes.angles))

    def allows(self, bodies: Geometry) -> Bools:
        inside: Bools = shapely.covers(self.site, bodies)
        return inside & ~_near(bodies, self._forbidden)

    def invites(self, stands: Stands) -> Bools:
        """As `allows`, but a new stand also leaves the doorways free, and has floor before it."""
        bodies = self.shapes(stands)
        good = self.allows(bodies) & ~_near(bodies, self._doorways)
        if self.problem.access:
            fronts = stands.aisles(self.passage)
            good &= self.is_floor(self.shapes(fronts)) & self.misses_columns(fronts.centers)
        return good

    def is_floor(self, shapes: Geometry) -> Bools:
        inside: Bools = shapely.covers(self.site, shapes)
        return inside & ~_near(shapes, self._solid)

    def misses_columns(self, places: Floats) -> Bools:
        """Whether a visitor can stand there."""
        return ~_near(shapely.points(places), self._columns)


def _near(shapes: Geometry, margins: _Margins) -> Bools:
    met = np.zeros(len(shapes), bool)
    if margins and len(shapes):
        things, distances = zip(*margins, strict=True)
        met[shapely.STRtree(shapes).query(np.array(things), "dwithin", distances)[1]] = True
    return met
