"""The fixed ground of a fair as exact geometry: its areas, and the zones that stop visitors."""

from functools import lru_cache

import shapely

from layout_studio.core.geometry import Geometry, as_geometry, shape_fault
from layout_studio.core.shapes import Shape
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import Area, FairProblem


def tolerance_of(problem: FairProblem) -> float:
    """Faults below this length are rounding."""
    return 1e-6 * max(problem.stand.depth, problem.stand.frontage, problem.cell)


@lru_cache(maxsize=8)
def site_of(areas: tuple[Area, ...], error: float) -> Geometry:
    sound = [area.shape for area in areas if not shape_fault(area.shape)]
    return shapely.union_all([as_geometry(shape, error, outside=True) for shape in sound])


def barriers_of(problem: FairProblem) -> list[Shape]:
    """The shapes of the zones that visitors cannot cross."""
    shapes = (zone.shape for zone in problem.zones if zone.enabled and not zone.walkable)
    return [shape for shape in shapes if _is_sound(shape)]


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
