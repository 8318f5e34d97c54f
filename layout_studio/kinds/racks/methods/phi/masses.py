"""Penalties on the centre of mass and the moments of inertia. Each adds to the gradient."""

import math

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.phi.model import ANGLE, Balance, InertiaLimits, X, Y, Z
from layout_studio.solving.compiled import kernel

JX, JY, JZ, JXY, JXZ, JYZ = range(6)


@kernel
def balance_penalty(
    balance: Balance, weight: float, tolerance: float, poses: Floats, gradient: Floats
) -> float:
    shares, target, stiffness = balance
    dx, dy = _mean(shares, poses, X) - target[X], _mean(shares, poses, Y) - target[Y]
    dx, dy = 0.0 if math.isnan(dx) else dx, 0.0 if math.isnan(dy) else dy
    offset = math.sqrt(dx * dx + dy * dy)
    excess = offset - tolerance
    if excess <= 0:
        return 0.0
    force = 2 * weight * stiffness * excess / offset
    for item in range(len(shares)):
        gradient[item, X] += force * shares[item] * dx
        gradient[item, Y] += force * shares[item] * dy
    return weight * stiffness * excess**2


@kernel
def inertia_penalty(
    inertia: InertiaLimits, weight: float, racks: Ints, poses: Floats, gradient: Floats
) -> float:
    shares, own, levels, limits = inertia
    center_x, center_y, center_z = _mean(shares, poses, X), _mean(shares, poses, Y), 0.0
    for item in range(len(shares)):
        center_z += shares[item] * levels[item, racks[item]]
    xx = yy = zz = xy = xz = yz = 0.0
    for item in range(len(shares)):
        x, y, share = poses[item, X] - center_x, poses[item, Y] - center_y, shares[item]
        z = levels[item, racks[item]] - center_z
        own_xx, own_yy, own_xy = _turned(own, item, poses[item, ANGLE])
        xx, yy = xx + share * (own_xx + x * x), yy + share * (own_yy + y * y)
        zz, xy = zz + share * (own[item, Z, Z] + z * z), xy + share * (own_xy + x * y)
        xz, yz = xz + share * x * z, yz + share * y * z
    # By how much each moment exceeds its limit.
    jx, jy = excess_of(yy + zz, limits[JX]), excess_of(xx + zz, limits[JY])
    jz, jxy = excess_of(xx + yy, limits[JZ]), excess_of(xy, limits[JXY])
    jxz, jyz = excess_of(xz, limits[JXZ]), excess_of(yz, limits[JYZ])
    for item in range(len(shares)):
        x, y = poses[item, X] - center_x, poses[item, Y] - center_y
        z, force = levels[item, racks[item]] - center_z, 2 * weight * shares[item]
        own_xx, own_yy, own_xy = _turned(own, item, poses[item, ANGLE])
        gradient[item, X] += force * (2 * (jy + jz) * x + jxy * y + jxz * z)
        gradient[item, Y] += force * (2 * (jx + jz) * y + jxy * x + jyz * z)
        gradient[item, ANGLE] += force * (2 * own_xy * (jx - jy) + jxy * (own_xx - own_yy))
    return weight * (jx**2 + jy**2 + jz**2 + jxy**2 + jxz**2 + jyz**2)


@kernel
def excess_of(value: float, limit: float) -> float:
    """How far the value lies beyond plus or minus the limit, with its sign."""
    return math.copysign(max(0.0, abs(value) - limit), value)


@kernel
def _mean(shares: Floats, poses: Floats, axis: int) -> float:
    total = 0.0
    for item in range(len(shares)):
        total += shares[item] * poses[item, axis]
    return total


@kernel
def _turned(second_moments: Floats, item: int, angle: float) -> tuple[float, float, float]:
    """An item's second moments xx, yy and xy at this angle."""
    own, cos, sin = second_moments[item], math.cos(2 * angle), math.sin(2 * angle)
    mean, half = (own[X, X] + own[Y, Y]) / 2, (own[X, X] - own[Y, Y]) / 2
    deviation = half * cos - own[X, Y] * sin
    return mean + deviation, mean - deviation, half * sin + own[X, Y] * cos
