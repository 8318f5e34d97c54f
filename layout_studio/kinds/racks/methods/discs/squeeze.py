"""Soft discs in a circle under pressure.

A state is the vector x0, y0, x1, y1, ..., R. Its enthalpy is pressure * R plus the squares of all
overlaps, with the wall too, and of the centre of mass's excess offset. Under a high pressure the
discs settle in a few dozen iterations; as it falls to nothing, they become hard.
"""

import math
from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats
from layout_studio.solving.compiled import allocating_kernel

MEMORY = 4
# The rows of `Discs.work`. LISTED is the state for which the near pairs were listed.
# They are NumPy integers because Numba compiles a function anew for each literal that it is given.
HERE, SLOPE, BEFORE, SLOPE_BEFORE, DIRECTION, LISTED, STEPS = cast(list[int], list(np.arange(7)))
CHANGES = STEPS + MEMORY
SKIN = 0.7  # Pairs with a smaller gap are near. A typical radius is 1.


class Balance(NamedTuple):
    """The centre of mass is to be within `tolerance` of x, y. An axis with a hold of 0 is free."""

    x: float = 0.0
    y: float = 0.0
    hold_x: float = 0.0
    hold_y: float = 0.0
    tolerance: float = 0.0


class Discs(NamedTuple):
    """Discs by falling radius, their shares of the mass, and one thread's scratch space."""

    radii: Floats
    shares: Floats
    balance: Balance
    work: Floats
    pairs: NDArray[np.uint32]


def discs_of(radii: Floats, masses: Floats, balance: Balance) -> Discs:
    count = len(radii)
    work = np.zeros((CHANGES + MEMORY, 2 * count + 1))
    return Discs(radii, masses / masses.sum(), balance, work, np.zeros(count**2 + 2, np.uint32))


@allocating_kernel
def has_drifted(work: Floats) -> bool:
    drifted = False
    for k in range(work.shape[1] - 1):
        drifted |= abs(work[HERE, k] - work[LISTED, k]) > SKIN / 8**0.5
    return drifted


@allocating_kernel
def list_near_pairs(radii: Floats, work: Floats, pairs: NDArray[np.uint32]) -> int:
    listed = 0
    for i in range(len(radii)):
        x, y, reach = work[HERE, 2 * i], work[HERE, 2 * i + 1], radii[i] + SKIN
        work[LISTED, 2 * i], work[LISTED, 2 * i + 1] = x, y
        for j in range(i):
            dx, dy = x - work[HERE, 2 * j], y - work[HERE, 2 * j + 1]
            if dx * dx + dy * dy < (reach + radii[j]) ** 2:
                pairs[2 * listed], pairs[2 * listed + 1] = i, j
                listed += 1
    return listed


@allocating_kernel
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


@allocating_kernel
def wall(radii: Floats, work: Floats, pressure: float) -> float:
    """Starts the slope afresh; the other terms add to it."""
    last = 2 * len(radii)
    radius = work[HERE, last]
    total, force = 0.0, 0.0
    for i in range(len(radii)):
        x, y, room = work[HERE, 2 * i], work[HERE, 2 * i + 1], radius - radii[i]
        push = 0.0
        if x * x + y * y > room * abs(room):
            distance = math.sqrt(x * x + y * y) + 1e-100
            total += (distance - room) ** 2
            force += 2 * (distance - room)
            push = 2 * (distance - room) / distance
        work[SLOPE, 2 * i], work[SLOPE, 2 * i + 1] = push * x, push * y
    work[SLOPE, last] = pressure - force
    return float(total + pressure * radius)


@allocating_kernel
def overlaps(radii: Floats, work: Floats, pairs: NDArray[np.uint32], listed: int) -> float:
    total = 0.0
    for pair in range(listed):
        i, j = pairs[2 * pair], pairs[2 * pair + 1]
        dx = work[HERE, 2 * i] - work[HERE, 2 * j]
        dy = work[HERE, 2 * i + 1] - work[HERE, 2 * j + 1]
        touching = radii[i] + radii[j]
        if dx * dx + dy * dy < touching * touching:
            distance = math.sqrt(dx * dx + dy * dy) + 1e-100
            total += (touching - distance) ** 2
            push = 2 * (touching - distance) / distance
            work[SLOPE, 2 * i] -= push * dx
            work[SLOPE, 2 * i + 1] -= push * dy
            work[SLOPE, 2 * j] += push * dx
            work[SLOPE, 2 * j + 1] += push * dy
    return total


@allocating_kernel
def imbalance(shares: Floats, balance: Balance, work: Floats) -> float:
    """Weighted to be as stiff as one contact."""
    x, y, softness = -balance.x, -balance.y, 0.0
    for i in range(len(shares)):
        x += shares[i] * work[HERE, 2 * i]
        y += shares[i] * work[HERE, 2 * i + 1]
        softness += shares[i] ** 2
    x, y = x * balance.hold_x, y * balance.hold_y
    offset = math.sqrt(x * x + y * y)
    if offset <= balance.tolerance:
        return 0.0
    excess = offset - balance.tolerance
    push = 2 * excess / (offset * softness)
    for i in range(len(shares)):
        work[SLOPE, 2 * i] += push * shares[i] * x
        work[SLOPE, 2 * i + 1] += push * shares[i] * y
    return excess * excess / softness
