"""The fixed ground of a fair as exact geometry: its areas, zones and exits."""

from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.geometry import (
    Geometry,
    as_geometry,
    edges_of,
    polygon_geometry,
    shape_fault,
)
from layout_studio.core.shapes import Circle, PathShape, Shape
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import Area, Exit, FairProblem, Zone

_LONGEST_WALLS = 20_000


def tolerance_of(problem: FairProblem) -> float:
    """Faults below this length are rounding."""
    return 1e-6 * max(problem.stand.depth, problem.stand.frontage, problem.cell)


@lru_cache(maxsize=8)
def site_of(areas: tuple[Area, ...], error: float) -> Geometry:
    sound = [area.shape for area in areas if not shape_fault(area.shape)]
    return shapely.union_all([as_geometry(shape, error, outside=True) for shape in sound])


def barriers_of(problem: FairProblem) -> list[Shape]:
    """The shapes of the zones that visitors cannot cross."""
    return [zone.shape for zone in problem.zones if is_barrier(zone)]


def paths_of(problem: FairProblem) -> list[tuple[PathShape, float]]:
    """The walkable paths, each with its clearance."""
    return [
        (zone.shape, zone.clearance)
        for zone in problem.zones
        if zone.enabled and zone.walkable and isinstance(zone.shape, PathShape)
    ]


def is_barrier(zone: Zone) -> bool:
    return zone.enabled and (zone.column or not zone.walkable) and _is_sound(zone.shape)


@lru_cache(maxsize=4096)
def core_of(zone: Zone) -> tuple[Geometry, float]:
    """A point and a radius for a circle, or else a polygon. None if the zone does not count."""
    if not zone.enabled or shape_fault(zone.shape):
        return None, 0.0
    if isinstance(zone.shape, Circle):
        return shapely.Point(zone.shape.center), zone.shape.radius
    return polygon_geometry(zone.shape), 0.0


def escape_fault(problem: FairProblem) -> str:
    """Why the ways out cannot be checked, if so. The work grows with the walls, in passages."""
    if not (access := problem.access):
        return "The ways out cannot be checked without a passage and an entrance"
    if site_of(problem.areas, tolerance_of(problem)).length > _LONGEST_WALLS * access.passage:
        return (
            f"The ways out cannot be checked: the walls are over {_LONGEST_WALLS:,} passages long. "
            "See that the passage and the areas are in the same units"
        )
    return ""


def doors_of(problem: FairProblem) -> list[Geometry]:
    """Each exit's part of the outline, as lines. It is empty if the exit is off the outline."""
    return [_door(problem.areas, tolerance_of(problem), one) for one in problem.exits]


@lru_cache(maxsize=1024)
def _door(areas: tuple[Area, ...], error: float, way_out: Exit) -> Geometry:
    walls = edges_of(site_of(areas, error))
    starts, spans = walls[:, 0], walls[:, 1] - walls[:, 0]
    squares = np.maximum((spans**2).sum(axis=1), np.finfo(float).tiny)
    # Each wall's line meets the exit's circle at the shares `feet` ± `halves` of its length.
    feet = ((way_out.center - starts) * spans).sum(axis=1) / squares
    misses = ((starts + spans * feet[:, None] - way_out.center) ** 2).sum(axis=1)
    halves = np.sqrt(np.maximum(way_out.width**2 / 4 - misses, 0)) / np.sqrt(squares)
    shares = np.clip([feet - halves, feet + halves], 0, 1).T
    pieces = starts[:, None] + spans[:, None] * shares[:, :, None]
    return shapely.MultiLineString(list(pieces[shares[:, 0] < shares[:, 1]]))


def is_near(point: Point, shape: Shape, reach: float) -> bool:
    """A quick test, by the shape's bounding box."""
    left, bottom, right, top = shape.bounds
    return left - reach <= point[0] <= right + reach and bottom - reach <= point[1] <= top + reach


@lru_cache(maxsize=4096)
def body_of(shape: Shape, error: float) -> Geometry:
    return as_geometry(shape, error, outside=False)


@lru_cache(maxsize=4096)
def _is_sound(shape: Shape) -> bool:
    return not shape_fault(shape)
