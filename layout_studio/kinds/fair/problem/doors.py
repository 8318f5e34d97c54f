"""Puts doors on the outline of a site."""

import numpy as np
import shapely
import shapely.ops

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Geometry, as_geometry, edges_of
from layout_studio.core.shapes import Shape, clean_point
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import Exit, FairProblem
from layout_studio.kinds.fair.problem.ground import site_of, tolerance_of


def outline_of(problem: FairProblem) -> Geometry:
    """Empty while there is no area."""
    site = site_of(problem.areas, tolerance_of(problem))
    return shapely.LineString() if site.is_empty else site.boundary


def on_the_outline(problem: FairProblem, point: Point) -> Point:
    """The nearest point of the walls."""
    if (outline := outline_of(problem)).is_empty:
        raise InputError("An exit lies in a wall, so add the hall's area first.")
    nearest, _ = shapely.ops.nearest_points(outline, shapely.Point(point))
    return clean_point(nearest.coords[0])


def exit_from_shape(problem: FairProblem, name: str, shape: Shape) -> Exit:
    """A door's symbol, or its swing, gives an exit in the nearest wall, as wide as it is there."""
    symbol = as_geometry(shape, problem.cell / 100, outside=False)
    center = on_the_outline(problem, symbol.centroid.coords[0])
    walls = edges_of(site_of(problem.areas, tolerance_of(problem)))
    start, end = walls[shapely.distance(shapely.linestrings(walls), shapely.Point(center)).argmin()]
    along = shapely.get_coordinates(symbol) @ ((end - start) / np.linalg.norm(end - start))
    return Exit(id=name, center=center, width=without_noise(float(np.ptp(along))))
