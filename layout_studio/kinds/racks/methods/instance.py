"""A racks problem as arrays, for the solvers."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.features import LOCKS
from layout_studio.core.geometry import Bools, Floats, Ints, as_geometry
from layout_studio.core.layout import Placement
from layout_studio.core.ref import Ref
from layout_studio.kinds.racks.problem import RacksProblem, walls


class Instance:
    """Items are in the problem's order. A pose is a row of x, y and an angle in radians."""

    def __init__(self, problem: RacksProblem, locked: Sequence[Placement] = ()) -> None:
        items, bodies, by_id = problem.items, problem.bodies, {one.item: one for one in locked}
        self.problem, self.features = problem, problem.features() | ({LOCKS} if locked else set())
        self.locked = {at: by_id[item.id] for at, item in enumerate(items) if item.id in by_id}
        self.movable: Bools = np.array([item.id not in by_id for item in items])
        self.areas, self.reaches = bodies.areas, bodies.reaches
        self.masses: Floats = np.array([item.mass for item in items], float)
        self.shares: Floats = self.masses / self.masses.sum()
        self.target: Floats = np.array(problem.target, float)  # NaN where free.
        limits = [math.inf if limit is None else limit for limit in problem.inertia_limits]
        self.inertia_limits: Floats = np.array(limits) / self.masses.sum()  # Per unit of mass.

        # These have a row for each item, and a column for each rack.
        self.levels: Floats = bodies.heights[:, None] / 2 + np.array(problem.racks)  # Of centres.
        self.lifts: Floats = self.levels * self.shares[:, None]  # Added to the centre of mass's z.
        self.limits = walls.outline_limits(problem)
        self.allowed = walls.racks_with_headroom(problem)
        self.allowed[self.movable] &= walls.narrow_enough(problem, self.limits)[self.movable]
        for at, one in self.locked.items():
            self.allowed[at] &= np.arange(len(problem.racks)) == (one.rack or 0)
        for at in np.flatnonzero(~self.allowed.any(axis=1)).tolist():
            fault = "is locked on a rack that cannot take it" if at in self.locked else None
            raise NoLayoutError(f"{items[at].id} {fault or 'fits no rack'}.", [Ref("items", at)])

        self.locked_racks, self.locked_poses = self.read(locked)
        angles, centers = np.degrees(self.locked_poses[:, 2]), self.locked_poses[:, :2]
        self.locked_outlines = bodies.outlines.placed(centers, angles)  # Others are at the origin.

    def __len__(self) -> int:
        return len(self.masses)

    @cached_property
    def zones(self) -> np.ndarray:
        """For each rack, one geometry that covers its zones."""
        parts: list[list[object]] = [[] for _ in self.problem.racks]
        for zone in self.problem.zones:
            error = (zone.shape.bounds[2] - zone.shape.bounds[0]) / 500
            parts[zone.rack].append(as_geometry(zone.shape, error, outside=True))
        return np.array([shapely.union_all(shapes) for shapes in parts], object)

    def permits(self, racks: Ints) -> bool:
        """Whether each item is allowed on its rack, and no rack is empty that must not be."""
        used = np.bincount(racks, minlength=len(self.problem.racks)).all()
        allowed = self.allowed[np.arange(len(self)), racks].all()
        return bool(allowed and (used or not self.problem.every_rack_used))

    def height_offset(self, racks: Ints) -> float:
        """How far the centre of mass is above the target; 0 if its height is free."""
        if (target := self.problem.target[2]) is None:
            return 0.0
        return float(self.shares @ self.levels[np.arange(len(self)), racks] - target)

    def plan_offset(self, poses: Floats) -> Floats:
        """From the target to the centre of mass, in x and y; 0 along a free axis."""
        return np.nan_to_num(self.shares @ poses[:, :2] - self.target[:2])

    def plan_tolerance(self, racks: Ints) -> float:
        """The longest `plan_offset` that is valid with these racks. It may be infinite."""
        if (limit := self.problem.offset_limit) is None:
            return math.inf
        return math.sqrt(max(0.0, limit**2 - self.height_offset(racks) ** 2))

    def shift_into_balance(self, racks: Ints, poses: Floats) -> None:
        """Move all items together, just far enough to meet the tolerance."""
        offset, tolerance = self.plan_offset(poses), self.plan_tolerance(racks)
        if (distance := math.hypot(*offset)) > tolerance:
            poses[:, :2] -= offset * (1 - tolerance / distance)

    def unit_spots(self, count: int, rng: np.random.Generator) -> Floats:
        """Random points in a square or a disc of radius 1, whichever the container is like."""
        spots = rng.uniform(-1, 1, (count, 2))
        if self.problem.container.type != "cuboid":
            spots *= (np.abs(spots).max(axis=1) / np.hypot(*spots.T))[:, None]
        return spots

    def placements(self, racks: Ints, poses: Floats) -> list[Placement]:
        problem = self.problem
        level = np.where(np.abs(poses[:, :2]) < problem.noise / 1000, 0.0, poses[:, :2])
        centers = np.column_stack([level, self.levels[np.arange(len(self)), racks]])
        angles = np.degrees(poses[:, 2]).round(10) % 360 * (problem.bodies.roundings == 0)
        rows = zip(problem.items, racks.tolist(), centers.tolist(), angles.tolist(), strict=True)
        return [
            self.locked.get(at) or Placement(item=item.id, rack=rack, center=center, angle=angle)
            for at, (item, rack, center, angle) in enumerate(rows)
        ]

    def read(self, placements: Sequence[Placement]) -> tuple[Ints, Floats]:
        """Racks and poses. An item that is missing, or on a rack not allowed, has rack -1."""
        by_id = {one.item: one for one in placements if len(one.center) > 1}
        racks, poses = np.full(len(self), -1), np.zeros((len(self), 3))
        for at, item in enumerate(self.problem.items):
            if one := by_id.get(item.id):
                rack = one.rack or 0
                racks[at] = (
                    rack if rack < len(self.problem.racks) and self.allowed[at, rack] else -1
                )
                poses[at] = *one.center[:2], math.radians(one.angle)
        return racks, poses
