"""The shapes of objects: solid, of even density, and upright.

Each is described about its own centre of mass. Seen from above it is its `outline` (a single point
for round ones) grown by its `rounding`. `spread` is the mean of the outer product of its points,
from which its moments of inertia follow.
"""

import math
from typing import Annotated, Literal

import numpy as np
import shapely
from pydantic import Field

from layout_studio.core.geometry import Floats
from layout_studio.core.shapes import Ring
from layout_studio.core.value import Positive, Value


class Cylinder(Value):
    type: Literal["cylinder"] = "cylinder"
    radius: Positive
    height: Positive

    @property
    def outline(self) -> Floats:
        return np.zeros((1, 2))

    @property
    def rounding(self) -> float:
        return self.radius

    @property
    def spread(self) -> Floats:
        return np.diag([self.radius**2 / 4, self.radius**2 / 4, self.height**2 / 12])


class Sphere(Value):
    type: Literal["sphere"] = "sphere"
    radius: Positive

    @property
    def height(self) -> float:
        return 2 * self.radius

    @property
    def outline(self) -> Floats:
        return np.zeros((1, 2))

    @property
    def rounding(self) -> float:
        return self.radius

    @property
    def spread(self) -> Floats:
        return np.eye(3) * self.radius**2 / 5


class Cuboid(Value):
    """Unturned, its length lies along x."""

    type: Literal["cuboid"] = "cuboid"
    length: Positive
    width: Positive
    height: Positive

    @property
    def outline(self) -> Floats:
        x, y = self.length / 2, self.width / 2
        return np.array([(-x, -y), (x, -y), (x, y), (-x, y)])

    @property
    def rounding(self) -> float:
        return 0.0

    @property
    def spread(self) -> Floats:
        return np.diag([self.length**2 / 12, self.width**2 / 12, self.height**2 / 12])


class Prism(Value):
    """`points` may lie anywhere and run either way round."""

    type: Literal["prism"] = "prism"
    points: Ring
    height: Positive

    @property
    def fault(self) -> str | None:
        polygon = shapely.Polygon(self.points)
        if polygon.convex_hull.area == 0:
            return "has no area: its points lie on one line"
        convex = polygon.is_valid and polygon.area >= polygon.convex_hull.area * (1 - 1e-9)
        return None if convex else "is concave; a prism's outline must be convex"

    @property
    def outline(self) -> Floats:
        """Anticlockwise, without repeated points."""
        hull = shapely.MultiPoint(self.points).convex_hull
        corners: Floats = shapely.get_coordinates(hull) - hull.centroid.coords[0]
        return corners[:0:-1] if hull.area else np.array(self.points) - hull.centroid.coords[0]

    @property
    def rounding(self) -> float:
        return 0.0

    @property
    def spread(self) -> Floats:
        """Summed over the triangles between the centre and each side."""
        a, b = self.outline, np.roll(self.outline, -1, axis=0)
        areas = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
        spread = np.diag([0, 0, self.height**2 / 12])
        for corners in (a, b, a + b) if areas.sum() else ():
            spread[:2, :2] += (corners.T * areas) @ corners / (12 * areas.sum())
        return spread


Body = Annotated[Cylinder | Cuboid | Sphere | Prism, Field(discriminator="type")]


def footprint_area(body: Body) -> float:
    if body.rounding:
        return math.pi * body.rounding**2
    return float(shapely.Polygon(body.outline).area)


def reach(body: Body) -> float:
    """From its centre to the furthest point of its footprint."""
    return float(np.linalg.norm(body.outline, axis=1).max()) + body.rounding
