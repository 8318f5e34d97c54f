"""A level cut through every object and every rack, from which valid bounds follow.

Footprints will not do, because a ball may overhang its neighbours. The cut is made at one height
above each rack, low enough to pass through all objects; there, none may overlap another.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.bodies import Body, Sphere, footprint_area
from layout_studio.kinds.racks.hulls import CuboidHull
from layout_studio.kinds.racks.problem import RacksProblem


@dataclass(frozen=True, eq=False)
class Sections:
    """Each object's cut has an area, and holds a disc about its centre. Racks have `room`."""

    areas: Floats
    radii: Floats
    room: Floats

    @classmethod
    def of(cls, problem: RacksProblem) -> Self:
        bodies = [item.shape for item in problem.items]
        level = min(body.radius if isinstance(body, Sphere) else body.height for body in bodies)
        areas, radii = np.array([_cut(body, level) for body in bodies]).T
        return cls(areas, radii, np.array([_room(problem, z + level) for z in problem.racks]))


def inner_radius(body: Body) -> float:
    """Of the largest disc about its centre that its footprint holds."""
    return body.rounding or float(shapely.LinearRing(body.outline).distance(shapely.Point(0, 0)))


def _cut(body: Body, level: float) -> tuple[float, float]:
    if isinstance(body, Sphere):
        squared = level * (body.height - level)
        return math.pi * squared, math.sqrt(squared)
    return footprint_area(body), inner_radius(body)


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
