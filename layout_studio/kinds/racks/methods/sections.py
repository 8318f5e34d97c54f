"""A level cut through every object and every rack, from which valid bounds follow.

Footprints will not do, because a ball may overhang its neighbours. The cut is made at one height
above each rack, low enough to pass through all objects; there, none may overlap another.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.hulls import CuboidHull


@dataclass(frozen=True, eq=False)
class Sections:
    """Each object's cut has an area, and holds a disc about its centre. Racks have `room`."""

    areas: Floats
    radii: Floats
    room: Floats

    @classmethod
    def of(cls, problem: RacksProblem) -> Self:
        bodies = problem.bodies
        level = float(np.where(bodies.balls, bodies.roundings, bodies.heights).min())
        squared = level * (bodies.heights - level)  # The radius of the cut through a ball.
        areas = np.where(bodies.balls, math.pi * squared, bodies.areas)
        radii = np.where(bodies.balls, np.sqrt(squared), bodies.inner_radii)
        return cls(areas, radii, np.array([_room(problem, z + level) for z in problem.racks]))


def _room(problem: RacksProblem, z: float) -> float:
    hull, margin = problem.container, problem.wall_clearance - problem.slack
    if problem.goal == "smallest":
        return math.inf
    if isinstance(hull, CuboidHull):
        length, width = (
            max(problem.slack, side - 2 * margin) for side in (hull.length, hull.width)
        )
        return length * width
    return math.pi * max(problem.slack, hull.radius_at(z) - margin) ** 2
