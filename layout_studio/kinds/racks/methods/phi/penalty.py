"""The sum of the squared violations of all phi-functions, with its gradient.

A `point` has one pose per body, and a last row that starts with the radius for the goal
"smallest". Near pairs are found by a sweep along x, in an order that is kept between calls.
"""

import math
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.racks.methods.phi.masses import balance_penalty, inertia_penalty
from layout_studio.kinds.racks.methods.phi.model import BOX, SHRINKING, Aim, Model
from layout_studio.kinds.racks.methods.phi.pairs import pair_penalty, push
from layout_studio.solving.compiled import allocating_kernel


class Scratch(NamedTuple):
    """One thread's working arrays. `strains` is left holding each body's share of the overlap."""

    world: Floats
    order: Ints
    strains: Floats
    contacts: Ints


def scratch_for(model: Model, contacts: Ints) -> Scratch:
    bodies = len(model.reaches)
    return Scratch(np.zeros_like(model.corners), np.arange(bodies), np.zeros(bodies), contacts)


@allocating_kernel
def penalty(
    model: Model, aim: Aim, racks: Ints, point: Floats, slope: Floats, scratch: Scratch
) -> float:
    """The gradient is written to `slope`."""
    slope.fill(0.0)
    scratch.strains.fill(0.0)
    _place(model.corners, model.firsts, point, scratch.world)
    _sort(scratch.order, racks, point, model.reaches)
    total = aim.squeeze * float(point[-1, 0])
    slope[-1, 0] = aim.squeeze
    total += _overlaps(model, aim.room, racks, point, slope, scratch)
    total += _walls(model, aim.room, racks, point, slope, scratch)
    if aim.balance:
        total += balance_penalty(model, aim, point, slope)
    if aim.inertia:
        total += inertia_penalty(model, aim, racks, point, slope)
    if aim.spring:
        total += _springs(scratch.contacts, aim.spring, point, slope)
    for body in range(len(racks)):
        if not model.movable[body]:
            slope[body, 0] = slope[body, 1] = slope[body, 2] = 0.0
    return total


@allocating_kernel
def _place(corners: Floats, firsts: Ints, poses: Floats, world: Floats) -> None:
    for body in range(len(firsts) - 1):
        cos, sin = math.cos(poses[body, 2]), math.sin(poses[body, 2])
        for at in range(firsts[body], firsts[body + 1]):
            world[at, 0] = poses[body, 0] + cos * corners[at, 0] - sin * corners[at, 1]
            world[at, 1] = poses[body, 1] + sin * corners[at, 0] + cos * corners[at, 1]
            world[at, 2] = cos * corners[at, 2] - sin * corners[at, 3]
            world[at, 3] = sin * corners[at, 2] + cos * corners[at, 3]


@allocating_kernel
def _sort(order: Ints, racks: Ints, poses: Floats, reaches: Floats) -> None:
    """By rack, then by left end. Insertion sort, because little changes between calls."""
    for end in range(1, len(order)):
        body, at = order[end], end
        rack, left = racks[body], poses[body, 0] - reaches[body]
        while at:
            other = order[at - 1]
            before = poses[other, 0] - reaches[other] <= left
            if racks[other] < rack or (racks[other] == rack and before):
                break
            order[at] = other
            at -= 1
        order[at] = body


@allocating_kernel
def _overlaps(
    model: Model, room: float, racks: Ints, poses: Floats, slope: Floats, scratch: Scratch
) -> float:
    reaches, roundings, movable = model.reaches, model.roundings, model.movable
    order, balls, total = scratch.order, model.balls, 0.0
    for first in range(len(order)):
        one = order[first]
        for second in range(first + 1, len(order)):
            other = order[second]
            near = reaches[one] + reaches[other] + model.clearance + room
            dx, dy = poses[other, 0] - poses[one, 0], poses[other, 1] - poses[one, 1]
            if racks[other] != racks[one] or dx > near:
                break
            if dx * dx + dy * dy > near * near or not (movable[one] or movable[other]):
                continue
            margin = roundings[one] + roundings[other] + room
            if max(one, other) < len(balls):
                margin += model.clearance
                if balls[one] or balls[other]:
                    margin -= _overhang(balls, model.heights, one, other, model.clearance)
            strain = pair_penalty(scratch.world, model.firsts, poses, one, other, margin, slope)
            scratch.strains[one] += strain
            scratch.strains[other] += strain
            total += strain
    return total


@allocating_kernel
def _overhang(balls: Bools, heights: Floats, one: int, other: int, clearance: float) -> float:
    """How much nearer in the plane a ball may come, for touching its neighbour from above."""
    if not balls[one]:
        one, other = other, one
    radius = heights[one] / 2
    if balls[other]:
        distance, rise = radius + heights[other] / 2 + clearance, radius - heights[other] / 2
    else:
        distance, rise = radius + clearance, max(0.0, radius - heights[other])
    return float(distance - math.sqrt(distance**2 - rise**2))


@allocating_kernel
def _walls(
    model: Model, room: float, racks: Ints, point: Floats, slope: Floats, scratch: Scratch
) -> float:
    world, limits, total = scratch.world, model.limits, 0.0
    for item in range(len(model.masses)):
        limit = limits[item, racks[item], 0] - room
        if model.wall == SHRINKING:
            limit = point[-1, 0] - model.roundings[item]
        elif not model.movable[item]:
            continue
        for at in range(model.firsts[item], model.firsts[item + 1]):
            x, y = world[at, 0], world[at, 1]
            if model.wall == BOX:
                dx = math.copysign(max(0.0, abs(x) - limit), x)
                dy = math.copysign(max(0.0, abs(y) - limits[item, racks[item], 1] + room), y)
                strain = dx * dx + dy * dy
            else:
                out = math.sqrt(x * x + y * y)
                excess = out - limit
                if excess <= 0:
                    continue
                dx, dy = excess * x / max(out, 1e-300), excess * y / max(out, 1e-300)
                strain = excess**2
                if model.wall == SHRINKING:
                    slope[-1, 0] -= 2 * excess
            push(slope, point, item, x, y, 2 * dx, 2 * dy)
            scratch.strains[item] += strain
            total += strain
    return total


@allocating_kernel
def _springs(contacts: Ints, stiffness: float, poses: Floats, slope: Floats) -> float:
    total = 0.0
    for at in range(len(contacts)):
        one, other = contacts[at, 0], contacts[at, 1]
        for axis in range(2):
            stretch = poses[one, axis] - poses[other, axis]
            slope[one, axis] += 2 * stiffness * stretch
            slope[other, axis] -= 2 * stiffness * stretch
            total += stiffness * stretch**2
    return total
