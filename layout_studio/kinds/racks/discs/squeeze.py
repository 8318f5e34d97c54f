"""Soft discs in a circle under pressure, brought to rest by L-BFGS.

A state is the vector x0, y0, x1, y1, ..., R. Its enthalpy is pressure * R plus the squares of all
overlaps, with the wall too, and of the centre of mass's excess offset. Under a high pressure the
discs settle in a few dozen iterations; as it falls to nothing, they become hard.
"""

import math
from typing import NamedTuple, cast

import numba
import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats
from layout_studio.solving.compiled import kernel

MEMORY = 4
# The rows of `Discs.work`. LISTED is the state for which the near pairs were listed.
# They are NumPy integers because Numba compiles a function anew for each literal that it is given.
HERE, SLOPE, BEFORE, SLOPE_BEFORE, DIRECTION, LISTED, STEPS = cast(list[int], list(np.arange(7)))
CHANGES = STEPS + MEMORY
SKIN = 0.7  # Pairs with a smaller gap are near. A typical radius is 1.
WINDOW = 4  # Iterations between two looks at the progress.
PATIENCE = 6.0  # A descent is given up if this many more windows like the last would not do.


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


@kernel
def settle(discs: Discs, state: Floats, pressure: float, bar: float, iterations: int) -> float:
    """Descend in place and return the enthalpy. Gives up once it is unlikely to get below `bar`."""
    radii, shares, balance, work, pairs = discs
    curvatures, weights = np.empty(MEMORY), np.empty(MEMORY)
    for k in range(len(state)):
        work[HERE, k] = state[k]
    listed = stored = 0
    scale, length, descent = 0.25, 0.0, 0.0
    value = earlier = math.inf
    for iteration in range(iterations):
        if iteration == 0 or _has_drifted(work):
            listed = _list_near_pairs(radii, work, pairs)
        trial = _wall(radii, work, pressure) + _overlaps(radii, work, pairs, listed)
        if balance.hold_x or balance.hold_y:
            trial += _imbalance(shares, balance, work)
        if trial > value + 1e-4 * length * descent:
            length *= 0.3
            if length < 1e-6:
                break
            _combine(work, HERE, BEFORE, length, DIRECTION)
            continue
        value = trial
        curvature = _remember(work, stored % MEMORY) if iteration else 0.0
        if curvature > 0:
            row = CHANGES + stored % MEMORY
            curvatures[stored % MEMORY], scale = curvature, curvature / _dot(work, row, row)
            stored += 1
        else:
            stored = 0
        _combine(work, BEFORE, HERE, 0.0, HERE)
        _combine(work, SLOPE_BEFORE, SLOPE, 0.0, SLOPE)
        if iteration % WINDOW == 0:
            gain, earlier = earlier - value, value
            if gain < 1e-6 * pressure**2 or value - PATIENCE * gain > bar:
                break
        _aim(work, curvatures, weights, stored, scale)
        descent = _dot(work, DIRECTION, SLOPE)
        length = min(1.0, 1 / math.sqrt(_dot(work, DIRECTION, DIRECTION) + 1e-300))
        _combine(work, HERE, BEFORE, length, DIRECTION)
    for k in range(len(state)):
        state[k] = work[BEFORE, k]
    return value


@kernel
def _has_drifted(work: Floats) -> bool:
    drifted = False
    for k in range(work.shape[1] - 1):
        drifted |= abs(work[HERE, k] - work[LISTED, k]) > SKIN / 8**0.5
    return drifted


@kernel
def _list_near_pairs(radii: Floats, work: Floats, pairs: NDArray[np.uint32]) -> int:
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


@kernel
def _wall(radii: Floats, work: Floats, pressure: float) -> float:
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


@kernel
def _overlaps(radii: Floats, work: Floats, pairs: NDArray[np.uint32], listed: int) -> float:
    total = 0.0
    for pair in range(listed):
        i, j = pairs[2 * pair], pairs[2 * pair + 1]
        dx, dy = (
            work[HERE, 2 * i] - work[HERE, 2 * j],
            work[HERE, 2 * i + 1] - work[HERE, 2 * j + 1],
        )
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


@kernel
def _imbalance(shares: Floats, balance: Balance, work: Floats) -> float:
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


@kernel
def _remember(work: Floats, slot: int) -> float:
    """Store the last step and the change of slope over it, and return their product, or 0."""
    _combine(work, STEPS + slot, HERE, -1.0, BEFORE)
    _combine(work, CHANGES + slot, SLOPE, -1.0, SLOPE_BEFORE)
    curvature = _dot(work, STEPS + slot, CHANGES + slot)
    return curvature if curvature > 1e-8 * _dot(work, STEPS + slot, STEPS + slot) + 1e-60 else 0.0


@kernel
def _aim(work: Floats, curvatures: Floats, weights: Floats, stored: int, scale: float) -> None:
    """The two-loop recursion of L-BFGS."""
    oldest = max(0, stored - MEMORY)
    _combine(work, DIRECTION, SLOPE, -2.0, SLOPE)
    for age in range(stored - 1, oldest - 1, -1):
        slot = age % MEMORY
        weights[slot] = _dot(work, STEPS + slot, DIRECTION) / curvatures[slot]
        _add(work, DIRECTION, -weights[slot], CHANGES + slot)
    for k in range(work.shape[1]):
        work[DIRECTION, k] *= scale
    for age in range(oldest, stored):
        slot = age % MEMORY
        back = _dot(work, CHANGES + slot, DIRECTION) / curvatures[slot]
        _add(work, DIRECTION, weights[slot] - back, STEPS + slot)


@kernel
def _combine(work: Floats, into: int, row: int, factor: float, other: int) -> None:
    for k in range(work.shape[1]):
        work[into, k] = work[row, k] + factor * work[other, k]


@kernel
def _add(work: Floats, into: int, factor: float, row: int) -> None:
    for k in range(work.shape[1]):
        work[into, k] += factor * work[row, k]


@numba.njit(fastmath={"reassoc"})  # type: ignore[untyped-decorator]
def _dot(work: Floats, row: int, other: int) -> float:
    """Free to add in any order, so that it runs on vector instructions."""
    total = 0.0
    for k in range(work.shape[1]):
        total += work[row, k] * work[other, k]
    return total
