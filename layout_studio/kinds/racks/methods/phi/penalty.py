"""The sum of the squared violations of all phi-functions, its gradient, and the descent on it."""

import math
from typing import NamedTuple

from layout_studio.algorithms.lbfgs import RUNNING, START, Stop, Workspace, advance
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.phi.masses import balance_penalty, excess_of, inertia_penalty
from layout_studio.kinds.racks.methods.phi.model import (
    ANGLE,
    BOX,
    NORMAL_X,
    NORMAL_Y,
    RADIUS,
    SHRINKING,
    Bodies,
    Model,
    Spacing,
    Wall,
    Weights,
    X,
    Y,
)
from layout_studio.kinds.racks.methods.phi.pairs import pair_penalty, push
from layout_studio.solving.compiled import kernel


class Scratch(NamedTuple):
    """One thread's working arrays."""

    corners: Floats  # Turned and in place.
    order: Ints  # The bodies by rack, and then by their left ends.
    contacts: Ints  # Rows of two bodies that a spring pulls together.
    gradient: Floats
    overlaps: Floats  # Is left holding each body's penalty for overlap.


@kernel
def descend(
    model: Model,
    weights: Weights,
    racks: Ints,
    poses: Floats,
    scratch: Scratch,
    stop: Stop,
    lbfgs: Workspace,
) -> tuple[float, int]:
    """Move the poses downhill. Returns their penalty and the descent's status."""
    (bodies, spacing, wall, balance, inertia), gradient = model, scratch.gradient
    x, flat_gradient, descent = poses.reshape(poses.size), gradient.reshape(poses.size), START
    while descent.status == RUNNING:
        flat_gradient.fill(0.0)
        scratch.overlaps.fill(0.0)
        _place(bodies.corners, bodies.firsts, poses, scratch.corners)
        _sort(scratch.order, racks, poses, bodies.reaches)
        total, gradient[RADIUS] = weights.radius * float(poses[RADIUS]), weights.radius
        total += _overlaps(bodies, spacing, weights.room, racks, poses, scratch)
        total += _walls(bodies, wall, weights.room, racks, poses, scratch)
        if weights.balance:
            total += balance_penalty(balance, weights.balance, weights.tolerance, poses, gradient)
        if weights.inertia:
            total += inertia_penalty(inertia, weights.inertia, racks, poses, gradient)
        if weights.spring:
            total += _springs(scratch.contacts, weights.spring, poses, gradient)
        for body in range(len(racks)):
            if not bodies.movable[body]:
                gradient[body, X] = gradient[body, Y] = gradient[body, ANGLE] = 0.0
        descent = advance(descent, x, total, flat_gradient, stop, lbfgs)
    return descent.value, descent.status


@kernel
def _place(corners: Floats, firsts: Ints, poses: Floats, placed: Floats) -> None:
    for body in range(len(firsts) - 1):
        cos, sin = math.cos(poses[body, ANGLE]), math.sin(poses[body, ANGLE])
        for at in range(firsts[body], firsts[body + 1]):
            placed[at, X] = poses[body, X] + cos * corners[at, X] - sin * corners[at, Y]
            placed[at, Y] = poses[body, Y] + sin * corners[at, X] + cos * corners[at, Y]
            placed[at, NORMAL_X] = cos * corners[at, NORMAL_X] - sin * corners[at, NORMAL_Y]
            placed[at, NORMAL_Y] = sin * corners[at, NORMAL_X] + cos * corners[at, NORMAL_Y]


@kernel
def _sort(order: Ints, racks: Ints, poses: Floats, reaches: Floats) -> None:
    """Insertion sort, because little changes between calls."""
    for end in range(1, len(order)):
        body, at = order[end], end
        rack, left = racks[body], poses[body, X] - reaches[body]
        while at:
            other = order[at - 1]
            before = poses[other, X] - reaches[other] <= left
            if racks[other] < rack or (racks[other] == rack and before):
                break
            order[at] = other
            at -= 1
        order[at] = body


@kernel
def _overlaps(
    bodies: Bodies, spacing: Spacing, room: float, racks: Ints, poses: Floats, scratch: Scratch
) -> float:
    """Near pairs are found by a sweep along x."""
    _, firsts, roundings, reaches, movable = bodies
    (corners, order, _, gradient, overlaps), total = scratch, 0.0
    for first in range(len(order)):
        one = order[first]
        for second in range(first + 1, len(order)):
            other = order[second]
            near = reaches[one] + reaches[other] + spacing.clearance + room
            dx, dy = poses[other, X] - poses[one, X], poses[other, Y] - poses[one, Y]
            if racks[other] != racks[one] or dx > near:
                break
            if dx * dx + dy * dy > near * near or not (movable[one] or movable[other]):
                continue
            margin = roundings[one] + roundings[other] + room
            if max(one, other) < len(spacing.balls):  # Neither is a piece of a zone.
                margin += spacing.clearance - _overhang(spacing, one, other)
            penalty = pair_penalty(corners, firsts, poses, one, other, margin, gradient)
            overlaps[one] += penalty
            overlaps[other] += penalty
            total += penalty
    return total


@kernel
def _overhang(spacing: Spacing, one: int, other: int) -> float:
    """How much nearer in the plane a ball may come, for touching its neighbour from above."""
    clearance, balls, heights = spacing
    if not (balls[one] or balls[other]):
        return 0.0
    if not balls[one]:
        one, other = other, one
    radius = heights[one] / 2
    if balls[other]:
        distance, rise = radius + heights[other] / 2 + clearance, radius - heights[other] / 2
    else:
        distance, rise = radius + clearance, max(0.0, radius - heights[other])
    return float(distance - math.sqrt(distance**2 - rise**2))


@kernel
def _walls(
    bodies: Bodies, wall: Wall, room: float, racks: Ints, poses: Floats, scratch: Scratch
) -> float:
    gradient, total = scratch.gradient, 0.0
    for item in range(len(wall.limits)):
        limit = wall.limits[item, racks[item], X] - room
        if wall.shape == SHRINKING:
            limit = poses[RADIUS] - bodies.roundings[item]
        elif not bodies.movable[item]:
            continue
        for at in range(bodies.firsts[item], bodies.firsts[item + 1]):
            x, y = scratch.corners[at, X], scratch.corners[at, Y]
            if wall.shape == BOX:
                dx, dy = excess_of(x, limit), excess_of(y, wall.limits[item, racks[item], Y] - room)
                penalty = dx * dx + dy * dy
            else:
                out = math.sqrt(x * x + y * y)
                excess = out - limit
                if excess <= 0:
                    continue
                dx, dy = excess * x / max(out, 1e-300), excess * y / max(out, 1e-300)
                penalty = excess**2
                if wall.shape == SHRINKING:
                    gradient[RADIUS] -= 2 * excess
            push(gradient, poses, item, x, y, 2 * dx, 2 * dy)
            scratch.overlaps[item] += penalty
            total += penalty
    return total


@kernel
def _springs(contacts: Ints, stiffness: float, poses: Floats, gradient: Floats) -> float:
    total = 0.0
    for at in range(len(contacts)):
        one, other = contacts[at]
        for axis in (X, Y):
            stretch = poses[one, axis] - poses[other, axis]
            gradient[one, axis] += 2 * stiffness * stretch
            gradient[other, axis] -= 2 * stiffness * stretch
            total += stiffness * stretch**2
    return total
