"""A problem and a layout as exact geometry: what every rule and figure reads."""

import copy
from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.geometry import (
    Geometry,
    rectangle_corners,
)
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import site_of, tolerance_of
from layout_studio.kinds.fair.problem.stands import Stands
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

    def shrunk(self, boxes: Stands) -> Geometry:
        """Polygons smaller by the tolerance, so that boxes which only touch do not meet."""
        sizes = np.maximum(boxes.sizes - 2 * self.tolerance, boxes.sizes / 2)
        return shapely.polygons(rectangle_corners(boxes.centers, sizes, boxes.angles))

    def number(self, index: int) -> str:
        return self.placements[index].item

    def violation(self, index: int, fault: str, *others: Ref) -> Violation:
        """`fault` completes a sentence that begins with the stand."""
        return Violation(f"Stand {self.number(index)} {fault}", (stand_ref(index), *others))


def stand_ref(index: int) -> Ref:
    return Ref(PLACEMENTS, int(index))
