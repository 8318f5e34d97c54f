"""A racks problem as arrays, for the solvers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.core.layout import Placement
from layout_studio.core.ref import Ref
from layout_studio.kinds.racks.bodies import footprint_area, reach
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.walls import least_extents, outline_limits, within_limits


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
        items = problem.items
        instance = cls(
            problem,
            {at: by_id[item.id] for at, item in enumerate(items) if item.id in by_id},
            np.array([item.mass for item in items], float),
            np.array([item.shape.height for item in items], float),
            np.array([footprint_area(item.shape) for item in items], float),
            np.array([reach(item.shape) for item in items], float),
        )
        for at in np.flatnonzero(~instance.allowed.any(axis=1)).tolist():
            fault = "is locked on a rack that cannot take it" if at in instance.locked else None
            raise NoLayoutError(f"{items[at].id} {fault or 'fits no rack'}.", [Ref("items", at)])
        return instance

    def __len__(self) -> int:
        return len(self.masses)

    @cached_property
    def outlines(self) -> list[Floats]:
        return [item.shape.outline for item in self.problem.items]

    @cached_property
    def movable(self) -> Bools:
        return np.array([at not in self.locked for at in range(len(self))], bool)

    @cached_property
    def limits(self) -> Floats:
        """Item x rack x 2: see `outline_limits`."""
        problem = self.problem
        return np.array(
            [[outline_limits(problem, i.shape, z) for z in problem.racks] for i in problem.items]
        ).reshape(len(self), len(problem.racks), 2)

    @cached_property
    def allowed(self) -> Bools:
        """Item x rack: false only where height, width, a pin or a lock rules the rack out."""
        problem, racks = self.problem, np.arange(len(self.problem.racks))
        headroom = np.array([problem.ceiling(rack) - z for rack, z in enumerate(problem.racks)])
        slack = problem.slack
        allowed: Bools = self.heights[:, None] <= headroom + slack
        for at, item in enumerate(problem.items):
            if item.rack is not None:
                allowed[at] &= racks == item.rack
            if at in self.locked:
                allowed[at] &= racks == (self.locked[at].rack or 0)
            if problem.goal == "balance":
                needs = least_extents(problem.container, self.outlines[at])
                allowed[at] &= within_limits(needs, self.limits[at], slack)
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
        rows = zip(self.problem.items, racks.tolist(), poses.tolist(), strict=True)
        return [
            self.locked.get(at)
            or Placement(
                item=item.id,
                rack=rack,
                center=(x, y, float(self.levels[at, rack])),
                angle=math.degrees(angle) % 360 if len(self.outlines[at]) > 1 else 0.0,
            )
            for at, (item, rack, (x, y, angle)) in enumerate(rows)
        ]

    def read(self, placements: Sequence[Placement]) -> tuple[Ints, Floats]:
        """Racks and poses. An item that is missing, or on a rack not allowed, has rack -1."""
        by_id = {one.item: one for one in placements if len(one.center) > 1}
        racks, poses = np.full(len(self), -1), np.zeros((len(self), 3))
        for at, item in enumerate(self.problem.items):
            if one := by_id.get(item.id):
                rack = one.rack or 0
                racks[at] = rack if self.allowed[at, rack : rack + 1].any() else -1
                poses[at] = *one.center[:2], math.radians(one.angle)
        return racks, poses
