"""Shapes as Shapely geometry, and the plane arithmetic that goes with them."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from layout_studio.core.shapes import Bounds, Circle, PathShape, Polygon, Shape, clean_point
from layout_studio.core.units import format_number

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Geometry: TypeAlias = Any  # Shapely ships no type information.

_MOST_SIDES = 32_768


def direction(degrees: ArrayLike) -> Floats:
    """Unit vectors at the given angles, exact at multiples of 90°."""
    radians = np.radians(np.mod(degrees, 360.0))
    vectors = np.stack([np.cos(radians), np.sin(radians)], axis=-1)
    return np.where(np.abs(vectors) < 1e-15, 0.0, vectors)


def turned(points: ArrayLike, degrees: float) -> Floats:
    """Points turned anticlockwise about the origin."""
    result: Floats = np.asarray(points, dtype=np.float64) @ _turning(float(degrees))
    return result


@lru_cache(maxsize=4096)
def _turning(degrees: float) -> Floats:
    cos, sin = direction(degrees)
    return np.array([[cos, sin], [-sin, cos]])


def rectangle_corners(centers: Floats, sizes: Floats, angles: Floats) -> Floats:
    """Corners, anticlockwise, of n turned rectangles, with shape (n, 4, 2)."""
    along = direction(angles)
    across = along[:, ::-1] * (-1, 1)
    half_x = (along * sizes[:, :1] / 2)[:, None, :]
    half_y = (across * sizes[:, 1:] / 2)[:, None, :]
    signs = np.array([[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
    corners: Floats = centers[:, None, :] + half_x * signs[:, :1] + half_y * signs[:, 1:]
    return corners


def disc_points(radius: float, error: float, *, outside: bool, angle: float = 0) -> Floats:
    """A regular polygon about the origin that strays at most `error` from the circle.

    With `outside` it contains the disc; otherwise the disc contains it. Either way it touches
    the circle in the four directions square to `angle`, so it has the circle's bounding box
    in a frame turned by that angle.
    """
    half_step = math.sqrt(2 * error / (radius + error))
    sides = min(4 * math.ceil(max(16, math.pi / half_step) / 4), _MOST_SIDES)
    steps = np.arange(sides) + (0.5 if outside else 0.0)
    reach = radius / math.cos(math.pi / sides) if outside else radius
    return reach * direction(angle + steps * 360 / sides)


def as_geometry(shape: Shape, error: float, *, outside: bool, angle: float = 0) -> Geometry:
    """A polygon exactly, or a circle approximated as in `disc_points`."""
    if isinstance(shape, Circle):
        ring = disc_points(shape.radius, error, outside=outside, angle=angle)
        return shapely.polygons(ring + shape.center)
    return polygon_geometry(shape)


def polygon_geometry(shape: Polygon | PathShape) -> Geometry:
    outline, *holes = shape.rings
    return shapely.Polygon(outline, holes)


def grown(shape: Shape, margin: float, error: float, angle: float = 0) -> Geometry:
    """A polygon that holds every point within `margin` of the shape, and at most `error` more.

    Shapely's buffer cuts corners, which would let things creep into the margin. This is the
    Minkowski sum with a polygon around the disc, exact for edges square to `angle`.
    """
    if isinstance(shape, Circle):
        ring = disc_points(shape.radius + margin, error, outside=True, angle=angle)
        return shapely.polygons(ring + shape.center)
    body = polygon_geometry(shape)
    if margin == 0:
        return body
    disc = disc_points(margin, error, outside=True, angle=angle)
    if body.equals(body.convex_hull):
        corners = np.array(shape.rings[0])[:, None, :] + disc
        return shapely.convex_hull(shapely.linestrings(corners.reshape(-1, 2)))
    sweeps = [body]
    for points in shape.rings:
        starts = np.array(points)[:, None, :] + disc
        both_ends = np.concatenate([starts, np.roll(starts, 1, axis=0)], axis=1)
        sweeps.extend(shapely.convex_hull(shapely.linestrings(both_ends)))
    return shapely.union_all(sweeps)


def polygons_in(geometry: Geometry) -> list[Geometry]:
    """The parts of any geometry that have an area."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def _closed_rings(geometry: Geometry) -> list[Geometry]:
    return list(shapely.get_rings(np.array(polygons_in(geometry), dtype=object)))


def rings_of(geometry: Geometry) -> list[Floats]:
    """All outlines and holes, each without its repeated last point."""
    return [shapely.get_coordinates(ring)[:-1] for ring in _closed_rings(geometry)]


def edges_of(geometry: Geometry) -> Floats:
    """Start and end of each edge, ring by ring, with shape (n, 2, 2)."""
    points, ring = shapely.get_coordinates(_closed_rings(geometry), return_index=True)
    edges: Floats = np.stack([points[:-1], points[1:]], axis=1)[ring[:-1] == ring[1:]]
    return edges


def steps_of(lines: Iterable[ArrayLike]) -> Floats:
    """The same for open lines, each given by its points."""
    steps = [
        np.stack([line[:-1], line[1:]], axis=1) for line in map(np.asarray, lines) if len(line)
    ]
    return np.concatenate([np.empty((0, 2, 2)), *steps])


def as_shapes(geometry: Geometry) -> list[Polygon]:
    shapes = []
    for part in polygons_in(geometry):
        outline, *holes = (tuple(map(clean_point, ring.tolist())) for ring in rings_of(part))
        shapes.append(Polygon(points=outline, holes=tuple(holes)))
    return shapes


def area_of(shape: Shape) -> float:
    if isinstance(shape, Circle):
        return math.pi * shape.radius**2
    return float(polygon_geometry(shape).area)


def joint_bounds(all_bounds: Iterable[Bounds]) -> Bounds | None:
    columns = list(zip(*all_bounds, strict=True))
    if not columns:
        return None
    return min(columns[0]), min(columns[1]), max(columns[2]), max(columns[3])


def shape_fault(shape: Shape) -> str | None:
    """What makes a shape unusable, to follow its name in a sentence; None if it is sound."""
    if isinstance(shape, Circle):
        return None
    geometry = polygon_geometry(shape)
    if geometry.is_valid:
        return None
    if geometry.convex_hull.area == 0:
        return "has no area: its points lie on one line"
    reason = shapely.is_valid_reason(geometry)
    place = re.search(r"\[(\S+) (\S+)\]", reason)
    near = f" at ({'; '.join(format_number(float(c)) for c in place.groups())})" if place else ""
    if not shapely.Polygon(shape.rings[0]).is_valid:
        return f"has an outline that crosses itself{near}"
    if reason.startswith("Hole lies outside"):
        return f"has a hole outside its outline{near}"
    return f"has a hole that crosses itself, the outline or another hole{near}"
