"""Quasi-phi-functions that keep two bodies apart.

A body is a convex polygon or a point, so a pair is far enough apart just when some line
separates them by their margin. That line runs along a side of one, or square to the segment
between two corners. A line's penalty is the sum of the squared shortfalls of the corners, which
stays smooth where two sides lie flat against each other. A pair's penalty is that of its best line.

`corners` are turned and in place. One body has those from `a` up to `a_end`, and the other those
from `b` up to `b_end`. A side goes by the index of the corner at which it starts.
"""

import math

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.phi.model import ANGLE, NORMAL_X, NORMAL_Y, X, Y
from layout_studio.solving.compiled import kernel


@kernel
def push(
    gradient: Floats, poses: Floats, body: int, x: float, y: float, dx: float, dy: float
) -> None:
    """Add the gradient (dx, dy) at the point (x, y) of a body."""
    gradient[body, X] += dx
    gradient[body, Y] += dy
    gradient[body, ANGLE] += (x - poses[body, X]) * dy - (y - poses[body, Y]) * dx


@kernel
def pair_penalty(
    corners: Floats,
    firsts: Ints,
    poses: Floats,
    one: int,
    other: int,
    margin: float,
    gradient: Floats,
) -> float:
    a, a_end, b, b_end = firsts[one], firsts[one + 1], firsts[other], firsts[other + 1]
    least, side = _best_side(corners, a, a_end, b, b_end, margin)
    if least == 0:
        return 0.0
    reverse, other_side = _best_side(corners, b, b_end, a, a_end, margin)
    if reverse == 0:
        return 0.0
    if margin > 1e-6 or side == other_side:  # The sides are equal, -1, only for two points.
        p, q = _facing_corners(corners, a, a_end, b, b_end)
        if p >= 0:
            x, y = corners[q, X], corners[q, Y]
            dx, dy = x - corners[p, X], y - corners[p, Y]
            distance = math.sqrt(dx * dx + dy * dy)
            shortfall = max(0.0, margin - distance)
            if distance == 0:
                dx = distance = 1.0
            dx, dy = 2 * shortfall * dx / distance, 2 * shortfall * dy / distance
            push(gradient, poses, one, x, y, dx, dy)
            push(gradient, poses, other, x, y, -dx, -dy)
            return shortfall**2
    if reverse < least:
        one, other, side, least = other, one, other_side, reverse
    for corner in range(firsts[other], firsts[other + 1]):
        shortfall = margin - _beyond(corners, side, corner)
        if shortfall > 0:
            x, y = corners[corner, X], corners[corner, Y]
            dx, dy = (
                2 * shortfall * corners[side, NORMAL_X],
                2 * shortfall * corners[side, NORMAL_Y],
            )
            push(gradient, poses, one, x, y, dx, dy)
            push(gradient, poses, other, x, y, -dx, -dy)
    return least


@kernel
def _beyond(corners: Floats, side: int, corner: int) -> float:
    """How far outside the side's line the corner is."""
    dx, dy = corners[corner, X] - corners[side, X], corners[corner, Y] - corners[side, Y]
    return float(dx * corners[side, NORMAL_X] + dy * corners[side, NORMAL_Y])


@kernel
def _best_side(
    corners: Floats, a: int, a_end: int, b: int, b_end: int, margin: float
) -> tuple[float, int]:
    """The side of the first body with the least penalty; -1 for a point."""
    least, best = math.inf, -1
    for side in range(a, a_end if a_end - a > 1 else a):
        penalty = 0.0
        for corner in range(b, b_end):
            penalty += max(0.0, margin - _beyond(corners, side, corner)) ** 2
        if penalty < least:
            least, best = penalty, side
            if least == 0:
                break
    return least, best


@kernel
def _facing_corners(corners: Floats, a: int, a_end: int, b: int, b_end: int) -> tuple[int, int]:
    """The bodies' nearest points if both are corners, else -1."""
    for p in range(a, a_end):
        for q in range(b, b_end):
            if _faces(corners, a, a_end, p, q) and _faces(corners, b, b_end, q, p):
                return p, q
    return -1, -1


@kernel
def _faces(corners: Floats, first: int, end: int, corner: int, point: int) -> bool:
    """Whether the point lies between the normals of the two sides that meet at the corner."""
    before = corner - 1 if corner > first else end - 1
    dx, dy = corners[point, X] - corners[corner, X], corners[point, Y] - corners[corner, Y]
    past = corners[before, NORMAL_X] * dy - corners[before, NORMAL_Y] * dx >= 0
    return bool(past and corners[corner, NORMAL_X] * dy - corners[corner, NORMAL_Y] * dx <= 0)
