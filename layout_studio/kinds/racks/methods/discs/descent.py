"""Brings soft discs to rest, by L-BFGS on their enthalpy."""

import math

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.discs.squeeze import (
    BEFORE,
    CHANGES,
    DIRECTION,
    HERE,
    MEMORY,
    SLOPE,
    SLOPE_BEFORE,
    STEPS,
    Discs,
    has_drifted,
    imbalance,
    list_near_pairs,
    overlaps,
    wall,
)
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

WINDOW = 4  # Iterations between two looks at the progress.
PATIENCE = 6.0  # A descent is given up if this many more windows like the last would not do.
MOST_COMPARED = 30_000_000  # Pairs of discs. With thousands of discs, it keeps a descent short.


@allocating_kernel
def settle(discs: Discs, state: Floats, pressure: float, bar: float, iterations: int) -> float:
    """Descend in place and return the enthalpy. Gives up once it is unlikely to get below `bar`."""
    radii, shares, balance, work, pairs = discs
    curvatures, weights = np.empty(MEMORY), np.empty(MEMORY)
    for k in range(len(state)):
        work[HERE, k] = state[k]
    listed = stored = compared = 0
    scale, length, descent = 0.25, 0.0, 0.0
    value = earlier = math.inf
    for iteration in range(iterations):
        if iteration == 0 or has_drifted(work):
            compared += len(radii) ** 2 // 2
            if iteration and compared > MOST_COMPARED:
                break
            listed = list_near_pairs(radii, work, pairs)
        trial = wall(radii, work, pressure) + overlaps(radii, work, pairs, listed)
        if balance.hold_x or balance.hold_y:
            trial += imbalance(shares, balance, work)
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


@allocating_kernel
def _remember(work: Floats, slot: int) -> float:
    """Store the last step and the change of slope over it, and return their product, or 0."""
    _combine(work, STEPS + slot, HERE, -1.0, BEFORE)
    _combine(work, CHANGES + slot, SLOPE, -1.0, SLOPE_BEFORE)
    curvature = _dot(work, STEPS + slot, CHANGES + slot)
    return curvature if curvature > 1e-8 * _dot(work, STEPS + slot, STEPS + slot) + 1e-60 else 0.0


@allocating_kernel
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


@allocating_kernel
def _combine(work: Floats, into: int, row: int, factor: float, other: int) -> None:
    for k in range(work.shape[1]):
        work[into, k] = work[row, k] + factor * work[other, k]


@allocating_kernel
def _add(work: Floats, into: int, factor: float, row: int) -> None:
    for k in range(work.shape[1]):
        work[into, k] += factor * work[row, k]


@inline_kernel
def _dot(work: Floats, row: int, other: int) -> float:
    """Free to add in any order, so that it runs on vector instructions."""
    total = 0.0
    for k in range(work.shape[1]):
        total += work[row, k] * work[other, k]
    return total
