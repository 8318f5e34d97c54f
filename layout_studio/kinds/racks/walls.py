"""Containment in 3D, reduced to the plane.

An object stands upright on its rack, so the hull limits only how far from the axis its outline
may reach. That limit is exact: it allows for the top rim, or for a ball's whole surface.
"""

import math

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, direction
from layout_studio.kinds.racks.bodies import Body, Sphere
from layout_studio.kinds.racks.hulls import ConeHull, CuboidHull, DomeHull, Hull, ParaboloidHull
from layout_studio.kinds.racks.problem import RacksProblem


def outline_limits(problem: RacksProblem, body: Body, base: float) -> tuple[float, float]:
    """The limits on the outline's |x| and |y| in a box. In a round hull both are its radius."""
    hull, margin = problem.container, problem.wall_clearance
    if isinstance(hull, CuboidHull):
        return hull.length / 2 - margin - body.rounding, hull.width / 2 - margin - body.rounding
    if isinstance(body, Sphere):
        radius = _inner_radius(hull, base + body.radius, margin + body.radius)
    else:
        rims = base, min(base + body.height, hull.height)
        radius = min(_inner_radius(hull, z, margin) for z in rims) - body.rounding
    return radius, radius


def least_extents(hull: Hull, outline: Floats) -> Floats:
    """Rows of limits, one of which must be granted if the outline is to fit. None is too large."""
    if len(outline) == 1:
        return np.zeros((1, 2))
    if not isinstance(hull, CuboidHull):
        return np.full((1, 2), shapely.minimum_bounding_radius(shapely.multipoints(outline)))
    step = 0.25
    widths = np.ptp(outline @ direction(np.arange(0, 180, step)).T, axis=0)
    doubt = math.radians(step) * np.linalg.norm(outline, axis=1).max()
    extents: Floats = np.column_stack([widths, np.roll(widths, len(widths) // 2)]) / 2 - doubt
    return extents


def within_limits(extents: Floats, limits: Floats, slack: float) -> Bools:
    """For each row of `outline_limits`, whether it grants one of the `least_extents`."""
    return np.asarray((extents[:, None] <= limits + 2 * slack).all(axis=2).any(axis=0))


def _inner_radius(hull: Hull, z: float, margin: float) -> float:
    """How far out a point at height z is `margin` from the wall; negative if none is."""
    if isinstance(hull, ConeHull):
        return hull.radius_at(z) - margin * math.hypot(1, hull.slope)
    if isinstance(hull, DomeHull):
        cap = hull.sphere_radius - margin
        return min(hull.radius - margin, math.sqrt(cap**2 - z**2) if cap >= z else cap - z)
    if isinstance(hull, ParaboloidHull) and margin:
        return _inside_parabola(hull.height / hull.radius**2, hull.height - z, margin)
    return hull.radius_at(z) - margin


def _inside_parabola(bend: float, depth: float, margin: float) -> float:
    """Bisect for the point of the wall whose normal, `margin` long, ends at this depth."""
    if depth < margin:
        return depth - margin
    low, high = 0.0, math.sqrt(depth / bend)
    for _ in range(55):
        foot = (low + high) / 2
        too_deep = bend * foot**2 + margin / math.hypot(1, 2 * bend * foot) > depth
        low, high = (low, foot) if too_deep else (foot, high)
    return low * (1 - 2 * bend * margin / math.hypot(1, 2 * bend * low))
