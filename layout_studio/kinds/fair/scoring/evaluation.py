"""A problem and a layout as exact geometry: what every rule and figure reads."""

import copy
from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.geometry import (
    Bools,
    Floats,
    Geometry,
    Ints,
    rectangle_corners,
)
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem import FairProblem, StandType, Zone
from layout_studio.kinds.fair.problem.ground import core_of, escape_fault, site_of, tolerance_of
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.kinds.fair.scoring.dead_ends import DeadEnds
from layout_studio.kinds.fair.scoring.escape import Escape
from layout_studio.kinds.fair.scoring.rows import Rows
from layout_studio.kinds.fair.scoring.walking import Walker


class Evaluation:
    """Each part is worked out when it is first needed. Faults below `tolerance` are rounding."""

    def __init__(
        self, problem: FairProblem, layout: Layout, checkpoint: Checkpoint = carry_on
    ) -> None:
        self.problem, self.placements, self.checkpoint = problem, layout.placements, checkpoint
        self.stands = Stands.of(layout.placements)
        self.tolerance = tolerance_of(problem)

    @cached_property
    def site(self) -> Geometry:
        # A copy, because threads that share a prepared geometry can crash.
        site = copy.copy(site_of(self.problem.areas, self.tolerance))
        shapely.prepare(site)
        return site

    @cached_property
    def bodies(self) -> Geometry:
        return self.shrunk(self.stands)

    @cached_property
    def tree(self) -> Geometry:
        return shapely.STRtree(self.bodies)

    @cached_property
    def rows(self) -> Rows:
        return Rows.of(self.stands, self.tolerance)

    @cached_property
    def walker(self) -> Walker | None:
        """None on an open site."""
        access = self.problem.access
        return Walker(self.problem, access, self.rows, self.checkpoint) if access else None

    @cached_property
    def escape(self) -> Escape | None:
        """None unless the problem has ways out that can be checked."""
        if not (self.problem.egress and self.walker) or escape_fault(self.problem):
            return None
        return Escape(self.problem, self.walker)

    @cached_property
    def dead_ends(self) -> DeadEnds | None:
        return DeadEnds(self.escape, self.problem.aisle) if self.escape else None

    @cached_property
    def types(self) -> list[StandType | None]:
        """Each stand's type, if it has one of the problem's."""
        types = self.problem.types
        return [types.get(stand.type) for stand in self.placements]

    @cached_property
    def seats(self) -> dict[str, list[int]]:
        """The stands of each exhibitor that has any."""
        seats: dict[str, list[int]] = {}
        for index, stand in enumerate(self.placements):
            if stand.exhibitor is not None:
                seats.setdefault(stand.exhibitor, []).append(index)
        return seats

    @cached_property
    def is_open(self) -> Bools:
        """Whether each stand's front, left, back and right are open, with shape (n, 4)."""
        others = (self._faces_free_floor(self.stands.turned(side)) for side in (1, 2, 3))
        return np.column_stack([np.ones(len(self.stands), dtype=bool), *others])

    @cached_property
    def open_sides(self) -> Ints:
        counts: Ints = self.is_open.sum(axis=1)
        return counts

    @cached_property
    def meets_column(self) -> Bools:
        return _meet(self.tree, [zone for zone in self.problem.zones if zone.column])

    @cached_property
    def prices(self) -> Floats:
        """What each stand earns: its area at its type's rate, with premium and discount.

        A price that was agreed stands instead.
        """
        rates = np.array([one.list_price / one.area if one else 0.0 for one in self.types])
        premiums = 1 + self.problem.side_premium * (self.open_sides - 1)
        discounts = 1 - self.problem.column_discount * self.meets_column
        prices: Floats = rates * self.stands.sizes.prod(axis=1) * premiums * discounts
        for index, stand in enumerate(self.placements):
            if stand.price is not None and stand.status != "free":
                prices[index] = stand.price
        return prices

    def _faces_free_floor(self, stands: Stands) -> Bools:
        """Whether a strip along all of each front is free, and the disc can reach its middle."""
        problem, walker = self.problem, self.walker
        strips = stands.aisles(walker.access.passage if walker else problem.aisle)
        free = walker.can_visit(strips.centers) if walker else np.ones(len(stands), dtype=bool)
        # Without an aisle there is no strip, but a neighbour that touches still closes the side.
        if not walker and problem.aisle < 10 * self.tolerance:
            strips = stands.aisles(10 * self.tolerance)
        shapes = self.shrunk(strips.where(free))
        solid = [zone for zone in problem.zones if not (zone.walkable or zone.column)]
        clear = shapely.covers(self.site, shapes) & ~_meet(shapely.STRtree(shapes), solid)
        clear[self.tree.query(shapes, predicate="intersects")[0]] = False
        free[np.flatnonzero(free)] = clear
        return free

    def shrunk(self, boxes: Stands) -> Geometry:
        """Polygons smaller by the tolerance, so that boxes which only touch do not meet."""
        sizes = np.maximum(boxes.sizes - 2 * self.tolerance, boxes.sizes / 2)
        return shapely.polygons(rectangle_corners(boxes.centers, sizes, boxes.angles))

    def number(self, index: int) -> str:
        return self.placements[index].item

    def violation(self, index: int, fault: str, *others: Ref) -> Violation:
        """`fault` completes a sentence that begins with the stand."""
        return Violation(f"Stand {self.number(index)} {fault}", (stand_ref(index), *others))


def _meet(shapes: Geometry, zones: list[Zone]) -> Bools:
    """Which shapes of a tree meet one of the zones."""
    met = np.zeros(len(shapes.geometries), dtype=bool)
    if zones:
        cores, radii = zip(*map(core_of, zones), strict=True)
        met[shapes.query(np.array(cores), predicate="dwithin", distance=radii)[1]] = True
    return met


def stand_ref(index: int) -> Ref:
    return Ref(PLACEMENTS, int(index))
