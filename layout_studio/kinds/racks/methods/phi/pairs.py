"""Quasi-phi-functions that keep two bodies apart.

A body is a convex polygon or a point, so a pair is far enough apart just when some line
separates them by their margin. That line runs along a side of one, or square to the segment
between two corners. A line's penalty is the sum of the squared shortfalls of the corners, which
stays smooth where two sides lie flat against each other. A pair's penalty is that of its best line.

`world` holds the corners and normals in place. Each function adds to `slope`, the gradient with
respect to the poses.
"""

import math

from layout_studio.core.geometry import Floats, Ints
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def push(slope: Floats, poses: Floats, body: int, x: float, y: float, dx: float, dy: float) -> None:
    """Add the gradient (dx, dy) at the point (x, y) of a body."""
    slope[body, 0] += dx
    slope[body, 1] += dy
    slope[body, 2] += (x - poses[body, 0]) * dy - (y - poses[body, 1]) * dx


@allocating_kernel
def pair_penalty(
    world: Floats, firsts: Ints, poses: Floats, one: int, other: int, margin: float, slope: Floats
) -> float:
    a, a_end, b, b_end = firsts[one], firsts[one + 1], firsts[other], firsts[other + 1]
    least, side = _best_side(world, a, a_end, b, b_end, margin)
    if least == 0:
        return 0.0
    reverse, other_side = _best_side(world, b, b_end, a, a_end, margin)
    if reverse == 0:
        return 0.0
    if margin > 1e-6 or side == other_side:
        p, q = _facing_corners(world, a, a_end, b, b_end)
        if p >= 0:
            return _corner_penalty(world, poses, one, other, p, q, margin, slope)
    if reverse < least:
        one, other, side, least = other, one, other_side, reverse
    for corner in range(firsts[other], firsts[other + 1]):
        shortfall = margin - _beyond(world, side, corner)
        if shortfall > 0:
            x, y = world[corner, 0], world[corner, 1]
            dx, dy = 2 * shortfall * world[side, 2], 2 * shortfall * world[side, 3]
            push(slope, poses, one, x, y, dx, dy)
            push(slope, poses, other, x, y, -dx, -dy)
    return least


@allocating_kernel
def _beyond(world: Floats, side: int, corner: int) -> float:
    dx, dy = world[corner, 0] - world[side, 0], world[corner, 1] - world[side, 1]
    return float(dx * world[side, 2] + dy * world[side, 3])


@allocating_kernel
def _best_side(
    world: Floats, a: int, a_end: int, b: int, b_end: int, margin: float
) -> tuple[float, int]:
    """The side of the first body with the least penalty; -1 for a point."""
    least, best = math.inf, -1
    for side in range(a, a_end if a_end - a > 1 else a):
        penalty = 0.0
        for corner in range(b, b_end):
            penalty += max(0.0, margin - _beyond(world, side, corner)) ** 2
        if penalty < least:
            least, best = penalty, side
            if least == 0:
                break
    return least, best


@allocating_kernel
def _facing_corners(world: Floats, a: int, a_end: int, b: int, b_end: int) -> tuple[int, int]:
    """The bodies' nearest points if both are corners, else -1."""
    for p in range(a, a_end):
        for q in range(b, b_end):
            if _faces(world, a, a_end, p, q) and _faces(world, b, b_end, q, p):
                return p, q
    return -1, -1


@allocating_kernel
def _faces(world: Floats, first: int, end: int, corner: int, point: int) -> bool:
    """Whether the point lies between the normals of the two sides that meet at the corner."""
    before = corner - 1 if corner > first else end - 1
    dx, dy = world[point, 0] - world[corner, 0], world[point, 1] - world[corner, 1]
    past = world[before, 2] * dy - world[before, 3] * dx >= 0
    return bool(past and world[corner, 2] * dy - world[corner, 3] * dx <= 0)


@allocating_kernel
def _corner_penalty(
    world: Floats, poses: Floats, one: int, other: int, p: int, q: int, margin: float, slope: Floats
) -> float:
    x, y = world[q, 0], world[q, 1]
    dx, dy = x - world[p, 0], y - world[p, 1]
    distance = math.sqrt(dx * dx + dy * dy)
    shortfall = margin - distance
    if shortfall <= 0:
        return 0.0
    if distance == 0:
        dx = distance = 1.0
    force = 2 * shortfall / distance
    push(slope, poses, one, x, y, force * dx, force * dy)
    push(slope, poses, other, x, y, -force * dx, -force * dy)
    return shortfall**2
