"""The shapes of objects: solid, of even density, and upright.

Each is described about its own centre of mass. Seen from above it is its `outline` (a single point
for round ones) grown by its `rounding`.
"""

from collections.abc import Sequence
from typing import Annotated, ClassVar, Literal

import numpy as np
import shapely
from pydantic import Field

from layout_studio.core.geometry import Floats
from layout_studio.core.shapes import Ring
from layout_studio.core.value import Length, Value

_POINT = np.broadcast_to(0.0, (1, 2))  # Read-only.


class Cylinder(Value):
    type: Literal["cylinder"] = "cylinder"
    radius: Length
    height: Length
    outline: ClassVar[Floats] = _POINT

    @property
    def rounding(self) -> float:
        return self.radius


class Sphere(Value):
    type: Literal["sphere"] = "sphere"
    radius: Length
    outline: ClassVar[Floats] = _POINT

    @property
    def height(self) -> float:
        return 2 * self.radius

    @property
    def rounding(self) -> float:
        return self.radius


class Cuboid(Value):
    """Unturned, its length lies along x."""

    type: Literal["cuboid"] = "cuboid"
    length: Length
    width: Length
    height: Length
    rounding: ClassVar[float] = 0.0

    @property
    def outline(self) -> Floats:
        x, y = self.length / 2, self.width / 2
        return np.array([(-x, -y), (x, -y), (x, y), (-x, y)])


class Prism(Value):
    """`points` may lie anywhere and run either way round."""

    type: Literal["prism"] = "prism"
    points: Ring
    height: Length
    rounding: ClassVar[float] = 0.0

    @property
    def fault(self) -> str | None:
        return prism_faults([self])[0]

    @property
    def outline(self) -> Floats:
        """Anticlockwise, without repeated points."""
        return prism_outlines([self])[0]


Body = Annotated[Cylinder | Cuboid | Sphere | Prism, Field(discriminator="type")]


def prism_faults(prisms: Sequence[Prism]) -> list[str | None]:
    polygons = _polygons(prisms)
    wholes = shapely.area(shapely.convex_hull(polygons))
    convex = shapely.is_valid(polygons) & (shapely.area(polygons) >= wholes * (1 - 1e-9))
    flat = "has no area: its points lie on one line"
    concave = "is concave; a prism's outline must be convex"
    return [
        flat if not whole else None if sound else concave
        for whole, sound in zip(wholes, convex, strict=True)
    ]


def prism_outlines(prisms: Sequence[Prism]) -> list[Floats]:
    hulls = shapely.convex_hull(_polygons(prisms))
    centers = shapely.get_coordinates(shapely.centroid(hulls))
    rings = np.split(shapely.get_coordinates(hulls), shapely.get_num_coordinates(hulls).cumsum())
    return [
        (ring[:0:-1] if len(ring) > 3 else np.array(prism.points)) - center
        for prism, ring, center in zip(prisms, rings[:-1], centers, strict=True)
    ]


def _polygons(prisms: Sequence[Prism]) -> np.ndarray:
    if not prisms:
        return np.empty(0, object)
    points = [point for prism in prisms for point in (*prism.points, prism.points[0])]
    owners = np.repeat(np.arange(len(prisms)), [len(prism.points) + 1 for prism in prisms])
    return np.asarray(shapely.polygons(shapely.linearrings(points, indices=owners)))


def reach(body: Body) -> float:
    """From its centre to the furthest point of its footprint."""
    return float(np.linalg.norm(body.outline, axis=1).max()) + body.rounding
