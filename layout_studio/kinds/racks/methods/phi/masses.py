"""Penalties on the centre of mass and the moments of inertia. Each adds its gradient to `slope`."""

import math

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.phi.model import Aim, Model
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def balance_penalty(model: Model, aim: Aim, poses: Floats, slope: Floats) -> float:
    masses = model.masses
    dx, dy = _mean(masses, poses, 0) - model.target[0], _mean(masses, poses, 1) - model.target[1]
    dx, dy = 0.0 if math.isnan(dx) else dx, 0.0 if math.isnan(dy) else dy
    offset = math.sqrt(dx * dx + dy * dy)
    excess = offset - aim.allowance
    if excess <= 0:
        return 0.0
    force = 2 * aim.balance * excess / offset
    for item in range(len(masses)):
        slope[item, 0] += force * masses[item] * dx
        slope[item, 1] += force * masses[item] * dy
    return aim.balance * excess**2


@allocating_kernel
def inertia_penalty(model: Model, aim: Aim, racks: Ints, poses: Floats, slope: Floats) -> float:
    masses, arms = model.masses, _about_center(model, racks, poses)
    moments = np.zeros(6)
    for item in range(len(masses)):
        x, y, z, mass = arms[item, 0], arms[item, 1], arms[item, 2], masses[item]
        xx, yy, xy = _turned_spread(model.spreads, item, poses[item, 2])
        xx, yy, zz = xx + x * x, yy + y * y, model.spreads[item, 3] + z * z
        for at, share in enumerate((yy + zz, xx + zz, xx + yy, xy + x * y, x * z, y * z)):
            moments[at] += mass * share
    penalty, rates = 0.0, np.zeros(6)
    for at in range(6):
        excess = max(0.0, abs(moments[at]) - model.inertia_limits[at])
        penalty += aim.inertia * excess**2
        rates[at] = math.copysign(2 * aim.inertia * excess, moments[at])
    by_xx, by_yy, by_xy = rates[1] + rates[2], rates[0] + rates[2], rates[3]
    for item in range(len(masses)):
        x, y, z, mass = arms[item, 0], arms[item, 1], arms[item, 2], masses[item]
        xx, yy, xy = _turned_spread(model.spreads, item, poses[item, 2])
        slope[item, 0] += mass * (2 * by_xx * x + by_xy * y + rates[4] * z)
        slope[item, 1] += mass * (2 * by_yy * y + by_xy * x + rates[5] * z)
        slope[item, 2] += mass * (2 * xy * (by_yy - by_xx) + by_xy * (xx - yy))
    return penalty


@allocating_kernel
def _mean(masses: Floats, points: Floats, axis: int) -> float:
    total = 0.0
    for item in range(len(masses)):
        total += masses[item] * points[item, axis]
    return total


@allocating_kernel
def _about_center(model: Model, racks: Ints, poses: Floats) -> Floats:
    points = np.empty((len(model.masses), 3))
    for item in range(len(points)):
        points[item, 0], points[item, 1] = poses[item, 0], poses[item, 1]
        points[item, 2] = model.levels[item, racks[item]]
    for axis in range(3):
        center = _mean(model.masses, points, axis)
        for item in range(len(points)):
            points[item, axis] -= center
    return points


@allocating_kernel
def _turned_spread(spreads: Floats, item: int, angle: float) -> tuple[float, float, float]:
    xx, yy, xy = spreads[item, 0], spreads[item, 1], spreads[item, 2]
    cos, sin = math.cos(2 * angle), math.sin(2 * angle)
    mean, half = (xx + yy) / 2, (xx - yy) / 2
    lean = half * cos - xy * sin
    return mean + lean, mean - lean, half * sin + xy * cos
