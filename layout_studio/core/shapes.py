"""Plane shapes as a project file holds them."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Annotated, ClassVar, Literal, Self

import shapely
from pydantic import Field

from layout_studio.core.units import without_noise
from layout_studio.core.value import Length, Point, Value, optional

MOST_VERTICES = 1_000_000

Ring = Annotated[tuple[Point, ...], Field(min_length=3, max_length=MOST_VERTICES)]
Bounds = tuple[float, float, float, float]  # left, bottom, right, top


def clean_point(point: Iterable[float]) -> Point:
    x, y = point
    return without_noise(float(x)), without_noise(float(y))


class Polygon(Value):
    """An outline, closed implicitly, with any number of holes."""

    type: Literal["polygon"] = "polygon"
    points: Ring
    holes: tuple[Ring, ...] = optional(())

    @classmethod
    def rectangle(cls, corner: Point, opposite: Point) -> Self:
        (left, right), (bottom, top) = map(sorted, zip(corner, opposite, strict=True))
        corners = (left, bottom), (right, bottom), (right, top), (left, top)
        return cls(points=tuple(map(clean_point, corners)))

    @property
    def rings(self) -> tuple[Ring, ...]:
        return self.points, *self.holes

    @property
    def bounds(self) -> Bounds:
        return _bounds_of(self.points)

    @property
    def is_level_rectangle(self) -> bool:
        sides = zip(self.points, self.points[1:] + self.points[:1], strict=True)
        square = all((a[0] == b[0]) != (a[1] == b[1]) for a, b in sides)
        return len(self.points) == 4 and not self.holes and square

    def stretched_to(self, bounds: Bounds) -> Self:
        """The polygon scaled and moved so that it has these bounds."""
        old = self.bounds

        def along(axis: int, value: float) -> float:
            share = (value - old[axis]) / (old[axis + 2] - old[axis] or 1)
            return bounds[axis] + share * (bounds[axis + 2] - bounds[axis])

        return self.mapped(lambda point: (along(0, point[0]), along(1, point[1])))

    def mapped(self, move: Callable[[Point], Point]) -> Self:
        """The polygon with every vertex sent through `move`."""
        outline, *holes = (tuple(clean_point(move(p)) for p in ring) for ring in self.rings)
        return self.replace(points=outline, holes=tuple(holes))

    def moved(self, dx: float, dy: float) -> Self:
        return self.mapped(lambda point: (point[0] + dx, point[1] + dy))

    def scaled(self, factor: float) -> Self:
        return self.mapped(lambda point: (point[0] * factor, point[1] * factor))


class Circle(Value):
    """A true circle; it becomes a polygon only where a computation needs one."""

    type: Literal["circle"] = "circle"
    center: Point
    radius: Length

    @property
    def bounds(self) -> Bounds:
        x, y = self.center
        return x - self.radius, y - self.radius, x + self.radius, y + self.radius

    def moved(self, dx: float, dy: float) -> Self:
        return self.replace(center=clean_point((self.center[0] + dx, self.center[1] + dy)))

    def scaled(self, factor: float) -> Self:
        center = clean_point((self.center[0] * factor, self.center[1] * factor))
        return self.replace(center=center, radius=without_noise(self.radius * factor))


class PathShape(Value):
    """A strip of even width along a line, with flat ends and mitred corners, such as an aisle."""

    type: Literal["path"] = "path"
    points: Annotated[tuple[Point, ...], Field(min_length=2, max_length=MOST_VERTICES)]
    width: Length

    since: ClassVar = 2

    @property
    def rings(self) -> tuple[Ring, ...]:
        """Its outline, and the holes that it encloses where it crosses itself."""
        return _rings_around(self.points, self.width)

    @property
    def bounds(self) -> Bounds:
        return _bounds_of(self.rings[0])

    def mapped(self, move: Callable[[Point], Point]) -> Self:
        return self.replace(points=[clean_point(move(point)) for point in self.points])

    def moved(self, dx: float, dy: float) -> Self:
        return self.mapped(lambda point: (point[0] + dx, point[1] + dy))

    def scaled(self, factor: float) -> Self:
        longer = self.mapped(lambda point: (point[0] * factor, point[1] * factor))
        return longer.replace(width=without_noise(self.width * factor))


def _bounds_of(ring: Ring) -> Bounds:
    xs, ys = zip(*ring, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


@lru_cache(maxsize=256)
def _rings_around(points: tuple[Point, ...], width: float) -> tuple[Ring, ...]:
    strip = shapely.LineString(points).buffer(width / 2, cap_style="flat", join_style="mitre")
    if strip.is_empty:  # All of its points coincide, which `shape_fault` reports.
        return ((points[0],) * 3,)
    largest = max(shapely.get_parts(strip), key=shapely.area)
    return tuple(tuple(ring.coords[:-1]) for ring in shapely.get_rings(largest))


Shape = Annotated[Polygon | Circle | PathShape, Field(discriminator="type")]
