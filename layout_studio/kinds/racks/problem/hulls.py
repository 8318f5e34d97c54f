"""The shapes of containers. Each stands on z = 0 around the z axis.

`wall_distance` is the true distance from points, given as rows of x, y and z, to the side wall or
the curved top. It is negative outside. The floor and a flat lid do not count as wall.
"""

import math
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from layout_studio.core.geometry import Floats
from layout_studio.core.value import Distance, Length, Value


class CylinderHull(Value):
    type: Literal["cylinder"] = "cylinder"
    radius: Length
    height: Length

    def radius_at(self, z: float) -> float:
        return self.radius

    def wall_distance(self, points: Floats) -> Floats:
        return self.radius - _from_axis(points)


class CuboidHull(Value):
    type: Literal["cuboid"] = "cuboid"
    length: Length
    width: Length
    height: Length

    def radius_at(self, z: float) -> float:
        """Half its length, which is what a side view shows."""
        return self.length / 2

    def wall_distance(self, points: Floats) -> Floats:
        return np.minimum(
            self.length / 2 - np.abs(points[:, 0]), self.width / 2 - np.abs(points[:, 1])
        )


class ConeHull(Value):
    type: Literal["cone"] = "cone"
    bottom_radius: Length
    top_radius: Distance
    height: Length

    @property
    def slope(self) -> float:
        return (self.top_radius - self.bottom_radius) / self.height

    def radius_at(self, z: float) -> float:
        return max(0.0, self.bottom_radius + self.slope * z)

    def wall_distance(self, points: Floats) -> Floats:
        level: Floats = self.bottom_radius + self.slope * points[:, 2] - _from_axis(points)
        return level / math.hypot(1, self.slope)


class ParaboloidHull(Value):
    """Its apex is up."""

    type: Literal["paraboloid"] = "paraboloid"
    radius: Length
    height: Length

    def radius_at(self, z: float) -> float:
        return self.radius * math.sqrt(max(0.0, 1 - z / self.height))

    def wall_distance(self, points: Floats) -> Floats:
        """The nearest point of the parabola is the largest root of a cubic, found by Newton."""
        bend = self.height / self.radius**2
        out, below = _from_axis(points), self.height - points[:, 2]
        foot = out + np.sqrt(np.abs(below) / bend) + self.radius
        for _ in range(60):
            gradient = 2 * bend * foot * (bend * foot**2 - below) + foot - out
            curvature = 6 * (bend * foot) ** 2 - 2 * bend * below + 1
            foot = foot - (step := gradient / np.maximum(curvature, 1e-12))
            if (np.abs(step) <= 1e-14 * self.radius).all():
                break
        distances: Floats = np.hypot(foot - out, bend * foot**2 - below)
        return np.where(bend * out**2 <= below, distances, -distances)


class DomeHull(Value):
    """A cylinder, cut off by a sphere about the middle of its floor: the paper's a and A."""

    type: Literal["dome"] = "dome"
    radius: Length
    sphere_radius: Length

    @property
    def height(self) -> float:
        return self.sphere_radius

    def radius_at(self, z: float) -> float:
        return min(self.radius, math.sqrt(max(0.0, self.sphere_radius**2 - z**2)))

    def wall_distance(self, points: Floats) -> Floats:
        to_cap = self.sphere_radius - np.linalg.norm(points, axis=1)
        distances: Floats = np.minimum(self.radius - _from_axis(points), to_cap)
        return distances


Hull = Annotated[
    CylinderHull | CuboidHull | ConeHull | ParaboloidHull | DomeHull, Field(discriminator="type")
]


def profile_heights(hull: Hull) -> list[float]:
    """Heights at which to sample the wall so that it looks smooth."""
    if not isinstance(hull, ParaboloidHull | DomeHull):
        return [0.0, hull.height]
    dome = isinstance(hull, DomeHull)
    shoulder = math.sqrt(max(0.0, hull.height**2 - hull.radius**2)) if dome else 0.0
    curve = hull.height - (hull.height - shoulder) * np.linspace(1, 0.01, 14) ** 2
    return [0.0] * (shoulder > 0) + [float(z) for z in curve]


def _from_axis(points: Floats) -> Floats:
    return np.hypot(points[:, 0], points[:, 1])
