"""The ground that no design changes: where visitors can walk, and where stands may be built."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, as_geometry, grown, polygons_in
from layout_studio.core.layout import Placement
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import tolerance_of
from layout_studio.kinds.fair.problem.stands import Stands


class Ground:
    """`floor` can be walked on, columns aside, and `buildable` is the part that stands may take.

    `halls` are the parts of the site that lie more than an aisle apart. Lengths below `noise` are
    rounding, and coordinates are multiples of `step` where they can be. A column may jut into an
    aisle by `protrusion`.
    """

    def __init__(self, problem: FairProblem, fixed: Sequence[Placement] = ()) -> None:
        self.problem = problem
        self.passage = problem.access.passage if problem.access else problem.aisle
        self.aisle = max(problem.aisle, self.passage)
        self.protrusion = tuning.PROTRUSION * (self.aisle - self.passage)
        sizes = [one.size for one in problem.stand_types]
        smallest = float(np.min(sizes or [(problem.stand.depth, problem.stand.frontage)]))
        self.noise = min(tolerance_of(problem), 1e-6 * smallest) / 10
        self.step = _round_step(smallest, problem.cell)
        self._error = smallest / 200
        outlines = [as_geometry(one.shape, self._error, outside=False) for one in problem.areas]
        self.site = shapely.union_all(outlines).simplify(self.noise)
        zones = [zone for zone in problem.zones if not zone.column]
        self.columns = np.array(
            [grown(zone.shape, 0, self._error) for zone in problem.zones if zone.column], object
        )
        barriers = [grown(zone.shape, 0, self._error) for zone in zones if not zone.walkable]
        self._barriers = shapely.union_all(barriers)
        kept = [grown(zone.shape, zone.clearance, self._error) for zone in zones]
        self._unzoned = self.site.difference(shapely.union_all([*kept, *self._doorways()]))
        if problem.egress and problem.egress.max_travel and problem.exits:
            reach = [
                shapely.Point(one.center).buffer(problem.egress.max_travel + one.width / 2)
                for one in problem.exits
            ]
            self._unzoned = self._unzoned.intersection(shapely.union_all(reach))

        access = problem.access
        doors = [one.center for one in problem.exits]
        doors += [*access.entrances, *access.destinations] if access else []
        self.doors = shapely.points(np.reshape(doors, (-1, 2)))

        self.fixed = Stands.of(fixed)
        sides = {one.id: one.open_sides for one in problem.stand_types}
        sides |= {one.id: one.open_sides for one in problem.exhibitors}
        self.fixed_sides = np.array(
            [max(sides.get(one.type, 1), sides.get(one.exhibitor, 1)) for one in fixed], int
        )
        # These rules would count a fixed stand with its new neighbours, so it gets none.
        self.fixed_apart = bool(problem.cross_aisles) or problem.strips == "single"
        bodies = shapely.polygons(self.fixed.corners)
        self.floor = self.site.difference(shapely.union_all([self._barriers, *bodies]))
        self.buildable = self._unzoned.difference(
            shapely.union_all([*bodies, *self._fixed_aisles()])
        )
        # A side is open only onto the site's own floor, so an open site may need a ring aisle too.
        self._ringed = bool(problem.access) or max(sides.values(), default=1) > 1
        groups = polygons_in(self.site.buffer(self.aisle / 2 + self.noise, join_style="mitre"))
        self.halls = [self.site.intersection(group) for group in groups]

    def core(self, wall_rows: Sequence[Geometry]) -> Geometry:
        """The ground for blocks: an aisle away from walls, wall rows and barriers."""
        taken = shapely.union_all([self._barriers, *wall_rows])
        if self._ringed:
            taken = taken.union(self.site.boundary.buffer(self.noise / 100, join_style="mitre"))
        margin = taken.buffer(self.aisle, join_style="mitre", mitre_limit=2)
        return self._unzoned.difference(margin)

    def _doorways(self) -> Iterator[Geometry]:
        """The floor at exits, entrances and destinations. Each is at least an aisle across."""
        access, egress = self.problem.access, self.problem.egress
        for point in access.entrances if access else ():
            yield grown(Circle(center=point, radius=self.aisle), 0, self._error)
        for point in access.destinations if access else ():
            yield grown(Circle(center=point, radius=self.aisle / 2), 0, self._error)
        for one in egress.exits if egress else ():
            reach = grown(Circle(center=one.center, radius=one.width / 2), 0, self._error / 100)
            door = self.site.boundary.intersection(reach)
            clear = max(egress.clear if egress else 0, (self.aisle - one.width) / 2, self.step)
            yield door.buffer(clear, cap_style="square", join_style="mitre")

    def _fixed_aisles(self) -> Iterator[Geometry]:
        """The aisle before each fixed stand, and all round one whose sides must stay open."""
        yield from shapely.polygons(self.fixed.aisles(self.aisle).corners)
        rule = self.problem.cross_aisles
        gap = max(self.aisle, rule.width if rule else 0)
        apart = shapely.polygons(self.fixed.corners[(self.fixed_sides > 1) | self.fixed_apart])
        yield from shapely.buffer(apart, gap, join_style="mitre")


def _round_step(smallest: float, cell: float) -> float:
    """The problem's precision if it is fine enough, or else a round part of the smallest side."""
    if smallest / 60 <= cell <= smallest / 10:
        return cell
    return float(10 ** math.floor(math.log10(smallest / 10) + 1e-9))
