"""The Metropolis rule at one temperature, and the feedback on the price of overlaps."""

import math
from typing import NamedTuple

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.energy import FENCE_PRICE, crowding, outlay
from layout_studio.kinds.boxes.methods.floor_annealing.moves import (
    bring_inside,
    chance,
    relative,
    shift,
    swap,
)
from layout_studio.kinds.boxes.methods.floor_annealing.site import (
    CENTER,
    EXTENT_RATE,
    FLOOR,
    HALF,
    WEIGHT,
    Site,
)
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

TRIES = 8  # Moves for each visit to a unit.
SWAP_SHARE = 0.2


class Climate(NamedTuple):
    """What holds for a stage. `growth` is the factor by which weights change at a visit."""

    temperature: float
    stride: float
    allowance: float
    growth: float
    least_weight: float


@allocating_kernel
def sweep(
    site: Site,
    state: Floats,
    fences: Floats,
    units: Ints,
    loose: Bools,
    climate: Climate,
    sweeps: int,
    seed: Ints,
) -> None:
    for _ in range(sweeps):
        for unit in units:
            _visit(site, state, fences, unit, loose, climate, seed)
        for floor in range(len(fences)):
            for axis in range(2):
                if site.floors[floor, EXTENT_RATE + axis] > 0:
                    _move_fence(site, state, fences, floor, axis, loose, climate, seed)


@inline_kernel
def _visit(
    site: Site, state: Floats, fences: Floats, unit: int, loose: Bools, climate: Climate, seed: Ints
) -> None:
    """Try some moves. Most fail on their outlay, before the costly look at the overlaps."""
    cost, price = outlay(site, state, unit), crowding(site, state, fences, unit)
    for _ in range(TRIES):
        budget = cost + price - climate.temperature * math.log(chance(seed))
        other = relative(site, unit, seed) if chance(seed) < SWAP_SHARE else unit
        pose = _pose(state, unit)
        if other != unit and loose[other]:
            if _swapped(site, state, fences, unit, other, budget, seed):
                cost, price = outlay(site, state, unit), crowding(site, state, fences, unit)
            continue
        shift(site, state, unit, climate.stride, seed)
        fits = bring_inside(site, state, unit)
        new_cost = outlay(site, state, unit)
        if fits and new_cost <= budget:
            new_price = crowding(site, state, fences, unit)
            if new_cost + new_price <= budget:
                cost, price = new_cost, new_price
                continue
        _restore(state, unit, pose)
    _reweigh(site, state, unit, price, climate)


@inline_kernel
def _swapped(
    site: Site, state: Floats, fences: Floats, unit: int, other: int, budget: float, seed: Ints
) -> bool:
    """Swap the two if that costs at most the `budget` of `unit` and what `other` costs now."""
    mine, theirs = _pose(state, unit), _pose(state, other)
    budget += outlay(site, state, other) + crowding(site, state, fences, other)
    swap(site, state, unit, other, seed)
    if bring_inside(site, state, unit) and bring_inside(site, state, other):
        budget -= outlay(site, state, unit) + outlay(site, state, other)
        for one in (unit, other):
            if budget >= 0:
                budget -= crowding(site, state, fences, one)
        if budget >= 0:
            return True
    _restore(state, unit, mine)
    _restore(state, other, theirs)
    return False


@inline_kernel
def _reweigh(site: Site, state: Floats, unit: int, price: float, climate: Climate) -> None:
    area = 2 * state[HALF, unit] * state[HALF + 1, unit] + site.length**2 / 2
    weight = state[WEIGHT, unit]
    if price > 2 * weight * climate.allowance * area:
        state[WEIGHT, unit] = min(weight * climate.growth, 1e5 * climate.least_weight)
    else:
        state[WEIGHT, unit] = max(weight / climate.growth, climate.least_weight)


@inline_kernel
def _move_fence(
    site: Site,
    state: Floats,
    fences: Floats,
    floor: int,
    axis: int,
    loose: Bools,
    climate: Climate,
    seed: Ints,
) -> None:
    """A fence gives way to loose units at their price, and never passes the other pieces."""
    old = fences[floor, axis]
    new = max(0.0, old + climate.stride * (2 * chance(seed) - 1) * chance(seed))
    rise = site.floors[floor, EXTENT_RATE + axis] * (new - old)
    for piece in range(site.pieces):
        if state[FLOOR, piece] == floor:
            edge = state[CENTER + axis, piece] + state[HALF + axis, piece]
            if not loose[piece] and new < min(edge, old):
                return
            beyond = max(edge - new, 0.0) - max(edge - old, 0.0)
            rise += FENCE_PRICE * site.length * state[WEIGHT, piece] * beyond
    if rise <= -climate.temperature * math.log(chance(seed)):
        fences[floor, axis] = new


@inline_kernel
def _pose(state: Floats, unit: int) -> tuple[float, ...]:
    return state[0, unit], state[1, unit], state[2, unit], state[3, unit], state[4, unit]


@inline_kernel
def _restore(state: Floats, unit: int, pose: tuple[float, ...]) -> None:
    for row in range(WEIGHT):
        state[row, unit] = pose[row]
