"""Random changes to a state. `seed` holds the state of a fast generator of random numbers."""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.site import (
    AHEAD,
    BEHIND,
    CENTER,
    FLOOR,
    HALF,
    ROOM,
    Site,
)
from layout_studio.solving.compiled import inline_kernel


@inline_kernel
def chance(seed: Ints) -> float:
    """Uniform in (0, 1), from the high bits of a linear congruential generator."""
    seed[0] = np.uint64(seed[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(((seed[0] >> 24) & (2**40 - 1)) + 0.5) / 2**40


@inline_kernel
def relative(site: Site, unit: int, seed: Ints) -> int:
    """A body one to three links away, or sometimes any."""
    other, draw = unit, chance(seed)
    for _ in range(1 + (draw < 0.45) + (draw < 0.15)):
        first, end = site.first_link[other], site.first_link[other + 1]
        if end > first:
            other = site.partners[first + int(chance(seed) * (end - first))]
    if other == unit or draw > 0.9:
        return int(chance(seed) * (len(site.first_link) - 1))
    return other


@inline_kernel
def shift(site: Site, state: Floats, unit: int, stride: float, seed: Ints) -> None:
    """Move one unit: a little, round, into line with a relative, next to one, or anywhere."""
    draw, axis = chance(seed), int(2 * chance(seed))
    if draw < 0.35:
        state[CENTER + axis, unit] += stride * (2 * chance(seed) - 1) * chance(seed)
    elif draw < 0.45:
        excess = state[HALF, unit] - state[HALF + 1, unit]
        _turn(site, state, unit)
        for side in range(2):
            state[CENTER + side, unit] += excess * (int(3 * chance(seed)) - 1)
    elif draw < 0.98:
        other = relative(site, unit, seed)
        if draw < 0.53:
            state[CENTER + axis, unit] = state[CENTER + axis, other]
        else:
            _abut(site, state, unit, other, axis, seed)
    else:
        floor = int(chance(seed) * len(site.floors))
        state[FLOOR, unit] = floor
        for side in range(2):
            place = 1.2 * chance(seed) - 0.1  # Walls and corners get a share of their own.
            state[CENTER + side, unit] = place * site.floors[floor, ROOM + side]


@inline_kernel
def _abut(site: Site, state: Floats, unit: int, other: int, axis: int, seed: Ints) -> None:
    if chance(seed) < 0.4:
        _turn(site, state, unit)
    way = AHEAD if chance(seed) < 0.5 else BEHIND
    distance = state[HALF + axis, unit] + state[HALF + axis, other]
    distance += max(site.gaps[way, axis, unit, other], 0.0)
    state[CENTER + axis, unit] = state[CENTER + axis, other] + (2 * way - 1) * distance
    state[FLOOR, unit] = state[FLOOR, other]
    draw, across = chance(seed), 1 - axis
    mine, theirs = state[HALF + across, unit], state[HALF + across, other]
    if draw < 0.5:  # The centres or two edges line up.
        offset = (theirs - mine) * (int(6 * draw) - 1)
    elif draw < 0.85:
        offset = (theirs + mine) * (2 * chance(seed) - 1)
    else:
        return
    state[CENTER + across, unit] = state[CENTER + across, other] + offset


@inline_kernel
def swap(site: Site, state: Floats, unit: int, other: int, seed: Ints) -> None:
    """Exchange two units. Their distance stays, and often so do the outer edges of the pair."""
    dx = state[CENTER, other] - state[CENTER, unit]
    dy = state[CENTER + 1, other] - state[CENTER + 1, unit]
    axis, slip = int(abs(dy) > abs(dx)), 0.0
    if chance(seed) < 0.3:
        slip = state[HALF + axis, other] - state[HALF + axis, unit]
        slip *= 1 if dx + dy > 0 else -1
    elif _is_wide(state, unit) != _is_wide(state, other):
        _turn(site, state, unit)
        _turn(site, state, other)
    for row in (CENTER, CENTER + 1, FLOOR):
        state[row, unit], state[row, other] = state[row, other], state[row, unit]
    state[CENTER + axis, unit] += slip
    state[CENTER + axis, other] += slip


@inline_kernel
def _is_wide(state: Floats, unit: int) -> bool:
    return bool(state[HALF, unit] > state[HALF + 1, unit])


@inline_kernel
def _turn(site: Site, state: Floats, unit: int) -> None:
    if site.turnable[unit]:
        state[HALF, unit], state[HALF + 1, unit] = state[HALF + 1, unit], state[HALF, unit]


@inline_kernel
def bring_inside(site: Site, state: Floats, unit: int) -> bool:
    """Push a unit back between the walls. Returns whether it fits there."""
    fits = True
    for axis in range(2):
        room, half = site.floors[int(state[FLOOR, unit]), ROOM + axis], state[HALF + axis, unit]
        state[CENTER + axis, unit] = max(half, min(state[CENTER + axis, unit], room - half))
        fits &= 2 * half <= room * (1 + 1e-12)
    return fits
