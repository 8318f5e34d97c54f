"""The rules that a fair layout must keep."""

import copy
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.geometry import (
    Floats,
    Geometry,
    Ints,
    polygon_geometry,
    rectangle_corners,
    shape_fault,
)
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.offering import Checkpoint, carry_on
from layout_studio.kinds.fair.problem import FairProblem, Zone
from layout_studio.kinds.fair.scoring.ground import site_of, tolerance_of
from layout_studio.kinds.fair.scoring.rows import Rows
from layout_studio.kinds.fair.scoring.walking import Walker
from layout_studio.kinds.fair.stands import Stands


class Rules:
    """Each rule yields its violations. Faults below `tolerance` are rounding, and pass."""

    def __init__(
        self, problem: FairProblem, layout: Layout, checkpoint: Checkpoint = carry_on
    ) -> None:
        self.problem, self.checkpoint = problem, checkpoint
        self.names = [placement.item for placement in layout.placements]
        self.stands = Stands.of(layout.placements)
        self.tolerance = tolerance_of(problem)
        # A copy, because threads that share a prepared geometry can crash.
        self.site = copy.copy(site_of(problem.areas, self.tolerance))
        shapely.prepare(self.site)
        checkpoint()
        self.bodies = self._shrunk(self.stands)
        self.tree = shapely.STRtree(self.bodies)
        checkpoint()
        self.rows = Rows.of(self.stands, self.tolerance)
        self.walker = (
            Walker(problem, problem.access, self.rows, checkpoint) if problem.access else None
        )

    def violations(self) -> Iterator[Violation]:
        if not self.names:
            return
        for rule in (
            self._numbers_differ,
            self._sizes_match,
            self._inside_the_areas,
            self._clear_of_zones,
            self._apart,
            self._cross_aisles,
            self._within_reach,
        ):
            self.checkpoint()
            yield from rule()

    def _numbers_differ(self) -> Iterator[Violation]:
        if len(set(self.names)) == len(self.names):
            return
        bearers = defaultdict(list)
        for index, name in enumerate(self.names):
            bearers[name].append(index)
        for name, twins in bearers.items():
            if len(twins) > 1:
                yield Violation(f"{len(twins)} stands have the number {name}", _refs(*twins))

    def _sizes_match(self) -> Iterator[Violation]:
        wanted = self.problem.stand.depth, self.problem.stand.frontage
        misfits = np.abs(self.stands.sizes - wanted).max(axis=1)
        for index in np.flatnonzero(misfits > self.tolerance).tolist():
            size, right_size = (
                " by ".join(map(self.problem.length_text, sides))
                for sides in (self.stands.sizes[index], wanted)
            )
            yield Violation(f"{self._name(index)} is {size}, not {right_size}", _refs(index))

    def _inside_the_areas(self) -> Iterator[Violation]:
        for index in np.flatnonzero(~shapely.covers(self.site, self.bodies)).tolist():
            partly = shapely.intersects(self.site, self.bodies[index])
            fault = "sticks out of" if partly else "lies outside"
            yield Violation(f"{self._name(index)} {fault} the exhibition area", _refs(index))

    def _clear_of_zones(self) -> Iterator[Violation]:
        text = self.problem.length_text
        if not (zones := self.problem.zones):
            return
        cores, radii = zip(*map(_core_of, zones), strict=True)
        reaches = [radius + zone.clearance for radius, zone in zip(radii, zones, strict=True)]
        near = self.tree.query(np.array(cores), predicate="dwithin", distance=reaches)
        for position, index in sorted(near.T.tolist()):
            zone, core = zones[position], cores[position]
            gap = shapely.Polygon(self.stands.corners[index]).distance(core) - radii[position]
            if gap > self.tolerance:
                fault = f"is {text(gap)} from {zone.id}, which needs {text(zone.clearance)} clear"
            elif gap < 0:
                fault = f"overlaps {zone.id} by {text(-gap)}"
            elif self.bodies[index].intersects(core):
                fault = f"overlaps {zone.id} by {text(self._depth_in(index, core))}"
            else:
                fault = f"touches {zone.id}, which needs {text(zone.clearance)} clear"
            yield Violation(f"{self._name(index)} {fault}", (*_refs(index), Ref("zones", position)))

    def _apart(self) -> Iterator[Violation]:
        text = self.problem.length_text
        reported = set()
        for one, other, depth in self._clashes(self.stands, self.bodies):
            if one < other:
                reported.add((one, other))
                message = f"{self._name(one)} overlaps stand {self.names[other]} by {text(depth)}"
                yield Violation(message, _refs(one, other))
        if self.problem.aisle <= 2 * self.tolerance:
            return
        for behind in (False, True) if self.problem.strips == "single" else (False,):
            self.checkpoint()
            aisles = self.stands.aisles(self.problem.aisle, behind=behind)
            for owner, intruder, depth in self._clashes(aisles, self._shrunk(aisles)):
                pair = min(owner, intruder), max(owner, intruder)
                if pair not in reported:
                    reported.add(pair)
                    yield Violation(
                        f"{self._name(intruder)} is {text(depth)} into the aisle "
                        f"{'behind' if behind else 'in front of'} stand {self.names[owner]}",
                        _refs(intruder, owner),
                    )

    def _cross_aisles(self) -> Iterator[Violation]:
        if not (rule := self.problem.cross_aisles):
            return
        for run in self.rows.overlong_runs(rule.every, rule.width):
            extra = run[rule.every]
            yield Violation(
                f"{self._name(extra)} needs a cross aisle of {self.problem.length_text(rule.width)}"
                f" before it: {len(run)} stands are side by side, and the limit is {rule.every}",
                _refs(extra),
            )

    def _within_reach(self) -> Iterator[Violation]:
        if not self.walker:
            return
        for index in np.flatnonzero(~self.walker.reached).tolist():
            yield Violation(f"{self._name(index)} cannot be reached from an entrance", _refs(index))

    def _clashes(self, boxes: Stands, shapes: Geometry) -> Iterator[tuple[int, int, float]]:
        """Each box, a stand other than its own that it cuts into, and how deeply."""
        pairs: Ints = self.tree.query(shapes)
        owners, others = pairs[:, pairs[0] != pairs[1]]
        depths = _penetration(boxes, owners, self.stands, others)
        for at in np.flatnonzero(depths > 2 * self.tolerance):
            yield int(owners[at]), int(others[at]), float(depths[at])

    def _depth_in(self, index: int, zone: Geometry) -> float:
        """The narrower extent of the overlap, measured along the stand's sides."""
        overlap = shapely.Polygon(self.stands.corners[index]).intersection(zone)
        x, y = self.stands.facing[index]
        extents = np.ptp(shapely.get_coordinates(overlap) @ np.array([[x, -y], [y, x]]), axis=0)
        return float(extents.min())

    def _shrunk(self, boxes: Stands) -> Geometry:
        sizes = np.maximum(boxes.sizes - 2 * self.tolerance, boxes.sizes / 2)
        return shapely.polygons(rectangle_corners(boxes.centers, sizes, boxes.angles))

    def _name(self, index: int) -> str:
        return f"Stand {self.names[index]}"


@lru_cache(maxsize=4096)
def _core_of(zone: Zone) -> tuple[Geometry, float]:
    """The zone is all within a radius of its core. One that does not count has no core."""
    if not zone.enabled or shape_fault(zone.shape):
        return None, 0.0
    if isinstance(zone.shape, Circle):
        return shapely.Point(zone.shape.center), zone.shape.radius
    return polygon_geometry(zone.shape), 0.0


def _penetration(these: Stands, ones: Ints, those: Stands, others: Ints) -> Floats:
    """How far pairs of rectangles must move to part, by the separating-axis theorem."""
    first, second = these.facing[ones], those.facing[others]
    sides = np.stack([first, first[:, ::-1] * (-1, 1), second, second[:, ::-1] * (-1, 1)], axis=1)
    halves = np.hstack([these.sizes[ones], those.sizes[others]]) / 2
    reach = np.abs(sides @ sides.transpose(0, 2, 1)) @ halves[:, :, None]
    apart = np.abs(sides @ (these.centers[ones] - those.centers[others])[:, :, None])
    depths: Floats = (reach - apart).min(axis=(1, 2))
    return depths


def _refs(*indices: int) -> tuple[Ref, ...]:
    return tuple(Ref(PLACEMENTS, int(index)) for index in indices)
