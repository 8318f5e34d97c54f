"""Curves as rows of (x, y, z), close enough for areas to be right to 0.01%."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from ezdxf.math import BSpline, ConstructionEllipse, UVec, Vec3, fit_points_to_cad_cv

from layout_studio.core.geometry import Floats, direction
from layout_studio.files.importers.dxf.limits import check_vertices

_LEAST_STEPS = 12
_STEPS_PER_SPLINE = 720
_RUN_UP = 10  # Fit points, after which the free end of a spline no longer bends it.


def as_rows(points: Iterable[UVec]) -> Floats:
    return np.array([Vec3(point).xyz for point in points], dtype=np.float64).reshape(-1, 3)


def closed(points: Floats) -> Floats:
    return np.concatenate([points, points[:1]])


def arc(center: UVec, radius: float, start: float, sweep: float) -> Floats:
    """Angles are in degrees."""
    return _swept(center, (radius, 0), (0, radius), start, sweep)


def ellipse(curve: ConstructionEllipse) -> Floats:
    start, sweep = math.degrees(curve.start_param), math.degrees(curve.param_span)
    return _swept(curve.center, curve.major_axis, curve.minor_axis, start, sweep)


def _swept(center: UVec, major: UVec, minor: UVec, start: float, sweep: float) -> Floats:
    steps = max(math.ceil(abs(sweep) - 1e-6), _LEAST_STEPS)  # A degree each loses 0.005%.
    origin, *axes = as_rows([center, major, minor])
    points: Floats = origin + direction(np.linspace(start, start + sweep, steps + 1)) @ axes
    if abs(sweep) > 360 - 1e-6:
        points[-1] = points[0]
    return points


def bulged(vertices: Iterable[Sequence[float]], is_closed: bool, height: float) -> Floats:
    """A polyline from rows of (x, y, bulge of the segment that starts there)."""
    rows = np.array(list(vertices), dtype=np.float64).reshape(-1, 3)
    points = closed(rows) if is_closed else rows
    bulges = points[:-1, 2].copy()
    points[:, 2] = height
    curved = np.flatnonzero(np.abs(bulges) > 1e-7)
    if len(curved):
        sweeps = np.degrees(4 * np.arctan(np.abs(bulges[curved])))
        check_vertices(int(np.maximum(sweeps, _LEAST_STEPS).sum()))
    pieces, done = [], 0
    for index in curved.tolist():
        between = _bulge(Vec3(points[index]), Vec3(points[index + 1]), bulges[index])
        pieces += [points[done : index + 1], between]
        done = index + 1
    return np.concatenate([*pieces, points[done:]])


def _bulge(start: Vec3, end: Vec3, bulge: float) -> Floats:
    """The points between the two ends."""
    center = start.lerp(end) + (end - start).orthogonal() * ((1 / bulge - bulge) / 4)
    spoke = start - center
    return arc(center, spoke.magnitude, spoke.angle_deg, math.degrees(4 * math.atan(bulge)))[1:-1]


def spline(curve: BSpline) -> Floats:
    """Clamped or periodic. The outer knots of a periodic spline lie beyond its ends."""
    breaks = np.unique(curve.knots()[curve.degree : curve.count + 1])
    return as_rows(curve.points((breaks if curve.degree == 1 else _subdivided(breaks)).tolist()))


def loop_through(points: Floats) -> Floats:
    """The smooth closed curve through fit points: one lap of an open curve that runs further."""
    lap = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    course = lap[np.arange(-_RUN_UP, len(lap) + _RUN_UP + 1) % len(lap)]
    curve = fit_points_to_cad_cv(course.tolist())
    breaks = np.unique(curve.knots())[_RUN_UP:-_RUN_UP]
    return closed(as_rows(curve.points(_subdivided(breaks)[:-1].tolist())))


def _subdivided(breaks: Floats) -> Floats:
    spans = len(breaks) - 1
    steps = max(_STEPS_PER_SPLINE // spans, 2 * _LEAST_STEPS)
    check_vertices(spans * steps)
    return np.interp(np.arange(spans * steps + 1) / steps, np.arange(spans + 1), breaks)
