"""Soft discs in a circle under pressure, and the descent that brings them to rest.

A state is the vector x0, y0, x1, y1, ..., R. Its energy is pressure * R plus the squares of all
overlaps, with the wall too, and of the centre of mass's excess offset. Under a high pressure the
discs settle in a few dozen iterations; as it falls to nothing, they become hard.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from layout_studio.algorithms.lbfgs import RUNNING, START, Stop, Workspace, advance, copy, workspace
from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.discs.tuning import (
    LEAST_GAIN,
    MEMORY,
    MOST_COMPARED,
    SKIN,
    WINDOW,
)
from layout_studio.kinds.racks.methods.phi.masses import balance_penalty
from layout_studio.kinds.racks.methods.phi.model import Balance
from layout_studio.solving.compiled import kernel


class Neighbours(NamedTuple):
    """The pairs of discs that were near each other in the state `listed_at`."""

    pairs: NDArray[np.uint32]
    listed_at: Floats


class Discs(NamedTuple):
    """Discs by falling radius, with one thread's working arrays."""

    radii: Floats
    balance: Balance
    tolerance: float  # Of the balance. Infinite if there is none.
    neighbours: Neighbours
    gradient: Floats
    lbfgs: Workspace


def discs_of(radii: Floats, balance: Balance, tolerance: float) -> Discs:
    size = 2 * len(radii) + 1
    neighbours = Neighbours(np.zeros(len(radii) ** 2, np.uint32), np.zeros(size))
    return Discs(radii, balance, tolerance, neighbours, np.zeros(size), workspace(size, MEMORY))


@kernel
def settle(discs: Discs, state: Floats, pressure: float, cutoff: float, iterations: int) -> float:
    """Descend in place and return the energy. Gives up once it is unlikely to beat `cutoff`."""
    radii, balance, tolerance, neighbours, gradient, lbfgs = discs
    stop = Stop(iterations, WINDOW, LEAST_GAIN * pressure**2, 0.0, -math.inf, cutoff)
    centers, by_center = state[:-1].reshape(-1, 2), gradient[:-1].reshape(-1, 2)
    descent, listed, compared = START, 0, 0
    while descent.status == RUNNING:
        if descent.iterations == 0 or _has_drifted(state, neighbours.listed_at):
            compared += len(radii) ** 2 // 2
            if descent.iterations and compared > MOST_COMPARED:
                copy(state, lbfgs.base)
                break
            listed = _list_neighbours(radii, state, neighbours)
        energy = _wall(radii, state, pressure, gradient)
        energy += _overlaps(radii, state, neighbours.pairs, listed, gradient)
        if tolerance < math.inf:
            energy += balance_penalty(balance, 1.0, tolerance, centers, by_center)
        descent = advance(descent, state, energy, gradient, stop, lbfgs)
    return descent.value


@kernel
def least_apart(radii: Floats, state: Floats) -> float:
    """The least distance between two centres, as a share of that at which their discs touch."""
    least = math.inf
    for i in range(len(radii)):
        for j in range(i):
            dx, dy = state[2 * i] - state[2 * j], state[2 * i + 1] - state[2 * j + 1]
            touching = (radii[i] + radii[j]) ** 2
            if dx * dx + dy * dy < least * touching:
                least = (dx * dx + dy * dy) / touching
    return math.sqrt(least)


@kernel
def _has_drifted(state: Floats, listed_at: Floats) -> bool:
    """Whether some disc may have moved by half the SKIN, and so met one that is not listed."""
    drifted = False
    for at in range(len(state) - 1):
        drifted |= abs(state[at] - listed_at[at]) > SKIN / 8**0.5
    return drifted


@kernel
def _list_neighbours(radii: Floats, state: Floats, neighbours: Neighbours) -> int:
    pairs, listed = neighbours.pairs, 0
    copy(neighbours.listed_at, state)
    for i in range(len(radii)):
        x, y, reach = state[2 * i], state[2 * i + 1], radii[i] + SKIN
        for j in range(i):
            dx, dy = x - state[2 * j], y - state[2 * j + 1]
            if dx * dx + dy * dy < (reach + radii[j]) ** 2:
                pairs[2 * listed], pairs[2 * listed + 1] = i, j
                listed += 1
    return listed


@kernel
def _wall(radii: Floats, state: Floats, pressure: float, gradient: Floats) -> float:
    """Overwrites the gradient; the other terms add to it."""
    radius, total, force = state[-1], 0.0, 0.0
    for i in range(len(radii)):
        x, y, room = state[2 * i], state[2 * i + 1], radius - radii[i]
        push = 0.0
        if x * x + y * y > room * abs(room):
            distance = math.sqrt(x * x + y * y) + 1e-100
            total += (distance - room) ** 2
            force += 2 * (distance - room)
            push = 2 * (distance - room) / distance
        gradient[2 * i], gradient[2 * i + 1] = push * x, push * y
    gradient[-1] = pressure - force
    return float(total + pressure * radius)


@kernel
def _overlaps(
    radii: Floats, state: Floats, pairs: NDArray[np.uint32], listed: int, gradient: Floats
) -> float:
    total = 0.0
    for pair in range(listed):
        i, j = pairs[2 * pair], pairs[2 * pair + 1]
        dx, dy = state[2 * i] - state[2 * j], state[2 * i + 1] - state[2 * j + 1]
        touching = radii[i] + radii[j]
        if dx * dx + dy * dy < touching * touching:
            distance = math.sqrt(dx * dx + dy * dy) + 1e-100
            total += (touching - distance) ** 2
            push = 2 * (touching - distance) / distance
            gradient[2 * i] -= push * dx
            gradient[2 * i + 1] -= push * dy
            gradient[2 * j] += push * dx
            gradient[2 * j + 1] += push * dy
    return total
