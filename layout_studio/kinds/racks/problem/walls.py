"""Containment in 3D, reduced to the plane.

An object stands upright on its rack, so the hull limits only how far from the axis its outline
may reach. That limit is exact: it allows for the top rim, or for a ball's whole surface.
"""

import math

import numpy as np

from layout_studio.core.geometry import Bools, Floats, direction
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.hulls import (
    ConeHull,
    CuboidHull,
    DomeHull,
    Hull,
    ParaboloidHull,
)


def outline_limits(problem: RacksProblem) -> Floats:
    """Item x rack x axis: the most |x| and |y| of an outline. In a round hull, both its radius."""
    hull, margin, bodies = problem.container, problem.wall_clearance, problem.bodies
    racks, roundings = np.array(problem.racks, float), bodies.roundings[:, None]
    limits = np.empty((len(roundings), len(racks), 2))
    if isinstance(hull, CuboidHull):
        limits[:] = (np.array([hull.length, hull.width]) / 2 - margin - roundings)[:, None]
        return limits
    balls = bodies.balls
    tops = np.minimum(racks + bodies.heights[~balls, None], hull.height)
    rims = np.minimum(_inner_radii(hull, racks, margin), _inner_radii(hull, tops, margin))
    limits[~balls] = (rims - roundings[~balls])[..., None]
    radii = roundings[balls]
    limits[balls] = _inner_radii(hull, racks + radii, margin + radii)[..., None]
    return limits


def racks_with_headroom(problem: RacksProblem) -> Bools:
    """Item x rack: false where the item is too tall, or is pinned to another."""
    pins = np.array([-1 if item.rack is None else item.rack for item in problem.items])[:, None]
    headroom = np.diff([*problem.racks, problem.container.height]) + problem.slack
    low = problem.bodies.heights[:, None] <= headroom
    return np.asarray(low & ((pins < 0) | (pins == np.arange(len(problem.racks)))))


def narrow_enough(problem: RacksProblem, limits: Floats) -> Bools:
    """Item x rack: false only where the outline is within its `outline_limits` at no angle."""
    bodies, slack = problem.bodies, 2 * problem.slack
    if problem.goal == "smallest":
        return np.ones(limits.shape[:2], bool)
    if not isinstance(problem.container, CuboidHull):
        fits: Bools = bodies.outlines.radii[:, None] <= limits[..., 0] + slack
        if not fits.all():  # It may still fit off centre.
            fits = (bodies.outer_radii - bodies.roundings)[:, None] <= limits[..., 0] + slack
        return fits
    halves, room = np.diff(bodies.outlines.bounds.reshape(-1, 2, 2), axis=1)[:, 0] / 2, limits[:, 0]
    fits = np.asarray((np.sort(halves) <= np.sort(room) + slack).all(axis=1))
    for at in np.flatnonzero(~fits).tolist():
        fits[at] = (_least_extents(bodies.outlines[at]) <= room[at] + slack).all(axis=1).any()
    return np.repeat(fits[:, None], limits.shape[1], axis=1)


def _least_extents(outline: Floats) -> Floats:
    """Half the outline's width and depth at many angles, less what lies between two angles."""
    step = 0.25
    widths = np.ptp(outline @ direction(np.arange(0, 180, step)).T, axis=0)
    error = math.radians(step) * np.linalg.norm(outline, axis=1).max()
    extents: Floats = np.column_stack([widths, np.roll(widths, len(widths) // 2)]) / 2 - error
    return extents


def _inner_radii(hull: Hull, z: Floats, margin: Floats | float) -> Floats:
    """How far out a point at height z is `margin` from the wall; negative if none is."""
    if isinstance(hull, ConeHull):
        radii = np.maximum(hull.bottom_radius + hull.slope * z, 0)
        return radii - margin * math.hypot(1, hull.slope)
    if isinstance(hull, DomeHull):
        cap = hull.sphere_radius - margin
        under_cap = np.where(cap >= z, np.sqrt(np.abs(cap**2 - z**2)), cap - z)
        return np.asarray(np.minimum(hull.radius - margin, under_cap))
    if isinstance(hull, ParaboloidHull):
        return _inside_parabola(hull.height / hull.radius**2, hull.height - z, margin)
    return np.asarray(np.full(z.shape, hull.radius_at(0)) - margin)


def _inside_parabola(bend: float, depths: Floats, margin: Floats | float) -> Floats:
    """How far out, at each depth below the apex, a point is `margin` inside the wall.

    Newton's method finds the depth of its nearest point on the wall, the foot of the normal. The
    equation is convex, so the steps fall steadily to the largest root.
    """
    ends = feet = np.maximum(depths, margin)
    for _ in range(60):
        cosines = 1 / np.sqrt(1 + 4 * bend * feet)
        rates = 1 - 2 * bend * margin * cosines * cosines * cosines
        steps = (feet + margin * cosines - ends) / np.maximum(rates, 1e-12)
        feet = np.maximum(feet - steps, 0)
        if (steps <= 1e-10 * ends).all():
            break
    radii = np.sqrt(feet / bend) * (1 - 2 * bend * margin / np.sqrt(1 + 4 * bend * feet))
    return np.where(depths < margin, depths - margin, radii)
