"""A racks problem as arrays, for the solvers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
import shapely

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Bools, Floats, Ints, as_geometry
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import Ref
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.walls import (
    low_enough,
    narrow_enough,
    outline_limits,
    pinned_racks,
)
from layout_studio.kinds.racks.scoring.placed import Placed


@dataclass(frozen=True, eq=False)
class Instance:
    """Items are in the problem's order. A pose is a row of x, y and an angle in radians.

    `locked` maps an item's index to its placement.
    """

    problem: RacksProblem
    locked: dict[int, Placement]
    masses: Floats
    heights: Floats
    areas: Floats
    reaches: Floats

    @classmethod
    def of(cls, problem: RacksProblem, locked: Sequence[Placement] = ()) -> Self:
        by_id = {one.item: one for one in locked}
        items, bodies = problem.items, problem.bodies
        instance = cls(
            problem,
            {at: by_id[item.id] for at, item in enumerate(items) if item.id in by_id},
            np.array([item.mass for item in items], float),
            bodies.heights,
            bodies.areas,
            bodies.reaches,
        )
        for at in np.flatnonzero(~instance.allowed.any(axis=1)).tolist():
            fault = "is locked on a rack that cannot take it" if at in instance.locked else None
            raise NoLayoutError(f"{items[at].id} {fault or 'fits no rack'}.", [Ref("items", at)])
        return instance

    def __len__(self) -> int:
        return len(self.masses)

    @cached_property
    def held(self) -> Placed:
        """The locked objects."""
        return Placed(self.problem, Layout(placements=tuple(self.locked.values())))

    @cached_property
    def zoned(self) -> np.ndarray:
        """For each rack, one geometry that covers its zones."""
        parts: list[list[object]] = [[] for _ in self.problem.racks]
        for zone in self.problem.zones:
            error = (zone.shape.bounds[2] - zone.shape.bounds[0]) / 500
            parts[zone.rack].append(as_geometry(zone.shape, error, outside=True))
        return np.array([shapely.union_all(shapes) for shapes in parts], object)

    @cached_property
    def movable(self) -> Bools:
        return np.array([at not in self.locked for at in range(len(self))], bool)

    @cached_property
    def limits(self) -> Floats:
        """Item x rack x 2: see `outline_limits`."""
        return outline_limits(self.problem)

    @cached_property
    def allowed(self) -> Bools:
        """Item x rack: false only where height, width, a pin or a lock rules the rack out."""
        problem, held = self.problem, self.held
        allowed = pinned_racks(problem) & low_enough(problem)
        allowed[self.movable] &= narrow_enough(problem, self.limits)[self.movable]
        allowed[held.rows] &= held.racks[:, None] == np.arange(len(problem.racks))
        return allowed

    @cached_property
    def levels(self) -> Floats:
        """Item x rack: the height of the item's centre."""
        return np.asarray(self.heights[:, None] / 2 + np.array(self.problem.racks))

    @cached_property
    def lifts(self) -> Floats:
        """Item x rack: what the item adds to the height of the centre of mass."""
        return np.asarray(self.levels * (self.masses / self.masses.sum())[:, None])

    def height_offset(self, racks: Ints) -> float:
        """How far the centre of mass is above the target; 0 if its height is free."""
        target = self.problem.target[2]
        if target is None:
            return 0.0
        moment = self.masses @ self.levels[np.arange(len(self)), racks]
        return float(moment / self.masses.sum() - target)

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
