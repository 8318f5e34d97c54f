"""A layout's objects on exact geometry, which every rule and drawing reads."""

from dataclasses import dataclass

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.racks.problem import Item, RacksProblem
from layout_studio.kinds.racks.problem.bodies import Body


@dataclass(frozen=True, eq=False)
class PlacedObject:
    """`corners` is the body's outline, turned and in place."""

    item: Item
    placement: Placement
    ref: Ref
    corners: Floats

    @property
    def body(self) -> Body:
        return self.item.shape

    @property
    def rack(self) -> int:
        return self.placement.rack or 0

    @property
    def base(self) -> float:
        return self.placement.center[2] - self.body.height / 2


class Placed:
    """The layout's objects as arrays. `rows` are their indices among the problem's items.

    `drops` is how far each is above its rack. One that misses it only by rounding stands on it.
    """

    def __init__(self, problem: RacksProblem, layout: Layout) -> None:
        self.problem, self._layout, bodies = problem, layout, problem.bodies
        index = {item.id: at for at, item in enumerate(problem.items)}
        self._positions = [at for at, one in enumerate(layout.placements) if one.item in index]
        placements = [layout.placements[at] for at in self._positions]
        rows = self.rows = np.array([index[one.item] for one in placements], int)
        self.racks = np.array([one.rack or 0 for one in placements], int)
        self.centers = np.array([one.center for one in placements], float).reshape(-1, 3)
        self.angles = np.array([one.angle for one in placements], float)
        self.masses = np.array([item.mass for item in problem.items], float)[rows]
        self.heights, self.roundings = bodies.heights[rows], bodies.roundings[rows]
        self.balls = bodies.balls[rows]

        levels = np.take(problem.racks, self.racks, mode="clip") + self.heights / 2
        play = np.maximum(problem.slack, 1e-6 * self.heights)
        seated = np.abs(self.centers[:, 2] - levels) <= play
        self.centers[seated, 2] = levels[seated]
        self.drops = self.centers[:, 2] - levels

        self.outlines = bodies.outlines.taken(rows).placed(self.centers, self.angles)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, at: int) -> PlacedObject:
        position, item = self._positions[at], self.problem.items[self.rows[at]]
        placement = self._layout.placements[position]
        return PlacedObject(item, placement, Ref(PLACEMENTS, position), self.outlines[at])

    def fault(self, at: int, words: str, *others: Ref) -> Violation:
        """A violation that begins with this object's name."""
        one = self[at]
        return Violation(f"{one.item.id} {words}", (one.ref, *others))

    def objects(self) -> list[PlacedObject]:
        return [self[at] for at in range(len(self))]

    @property
    def needed_radius(self) -> float:
        """Of the smallest cylinder about the axis that takes them."""
        outmost = (self.outlines.radii + self.roundings).max(initial=0)
        return float(outmost) + self.problem.wall_clearance
