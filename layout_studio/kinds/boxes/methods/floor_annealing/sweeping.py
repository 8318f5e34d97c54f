"""The Metropolis rule at one temperature, and the feedback on the penalty for overlaps."""

import math
from typing import NamedTuple

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.model import (
    CENTER,
    EXTENT_RATE,
    FLOOR,
    HALF,
    WEIGHT,
    Model,
    own_cost,
    penalty,
)
from layout_studio.kinds.boxes.methods.floor_annealing.moves import (
    bring_inside,
    linked_body,
    shift,
    swap,
)
from layout_studio.kinds.boxes.methods.floor_annealing.tuning import (
    EXTENT_PENALTY,
    SWAP_SHARE,
    TRIES,
)
from layout_studio.kinds.boxes.methods.random_numbers import uniform
from layout_studio.solving.compiled import inline_kernel, kernel


class Stage(NamedTuple):
    """`stride` is the longest small move. Each visit changes a weight by the factor `growth`."""

    temperature: float
    stride: float
    allowed_overlap: float
    growth: float
    least_weight: float


@kernel
def sweep(
    model: Model,
    state: Floats,
    extents: Floats,
    movable: Bools,
    stage: Stage,
    sweeps: int,
    rng: Ints,
) -> None:
    for _ in range(sweeps):
        for unit in range(model.units):
            if movable[unit]:
                _visit(model, state, extents, unit, movable, stage, rng)
        for floor in range(len(extents)):
            for axis in range(2):
                if model.floors[floor, EXTENT_RATE + axis] > 0:
                    _move_extent(model, state, extents, floor, axis, movable, stage, rng)


@inline_kernel
def _visit(
    model: Model, state: Floats, extents: Floats, unit: int, movable: Bools, stage: Stage, rng: Ints
) -> None:
    """Try some moves. Most fail on their own cost, before the costly look at the overlaps."""
    floors, gaps, length = model.floors, model.gaps, model.length
    cost, paid = own_cost(model, state, unit), penalty(gaps, length, state, extents, unit)
    for _ in range(TRIES):
        budget = cost + paid - stage.temperature * math.log(uniform(rng))
        other = linked_body(model.links, unit, rng) if uniform(rng) < SWAP_SHARE else unit
        pose = _pose(state, unit)
        if other != unit and movable[other]:
            if _swapped(model, state, extents, unit, other, budget, rng):
                cost = own_cost(model, state, unit)
                paid = penalty(gaps, length, state, extents, unit)
            continue
        shift(model, state, unit, stage.stride, rng)
        fits = bring_inside(floors, state, unit)
        new_cost = own_cost(model, state, unit)
        if fits and new_cost <= budget:
            new_penalty = penalty(gaps, length, state, extents, unit)
            if new_cost + new_penalty <= budget:
                cost, paid = new_cost, new_penalty
                continue
        _restore(state, unit, pose)
    _adapt_weight(length, state, unit, paid, stage)


@inline_kernel
def _swapped(
    model: Model, state: Floats, extents: Floats, unit: int, other: int, budget: float, rng: Ints
) -> bool:
    """Swap the two if that costs at most the `budget` of `unit` and what `other` costs now."""
    floors, gaps, length = model.floors, model.gaps, model.length
    mine, theirs = _pose(state, unit), _pose(state, other)
    budget += own_cost(model, state, other) + penalty(gaps, length, state, extents, other)
    swap(state, unit, other, rng)
    if bring_inside(floors, state, unit) and bring_inside(floors, state, other):
        budget -= own_cost(model, state, unit) + own_cost(model, state, other)
        for one in (unit, other):
            if budget >= 0:
                budget -= penalty(gaps, length, state, extents, one)
        if budget >= 0:
            return True
    _restore(state, unit, mine)
    _restore(state, other, theirs)
    return False


@inline_kernel
def _adapt_weight(length: float, state: Floats, unit: int, paid: float, stage: Stage) -> None:
    area = 2 * state[HALF, unit] * state[HALF + 1, unit] + length * length / 2
    weight = state[WEIGHT, unit]
    if paid > 2 * weight * stage.allowed_overlap * area:
        state[WEIGHT, unit] = min(weight * stage.growth, 1e5 * stage.least_weight)
    else:
        state[WEIGHT, unit] = max(weight / stage.growth, stage.least_weight)


@inline_kernel
def _move_extent(
    model: Model,
    state: Floats,
    extents: Floats,
    floor: int,
    axis: int,
    movable: Bools,
    stage: Stage,
    rng: Ints,
) -> None:
    """A floor's extent may cut movable units, at a penalty, but never the other pieces."""
    old = extents[floor, axis]
    new = max(0.0, old + stage.stride * (2 * uniform(rng) - 1) * uniform(rng))
    rise = model.floors[floor, EXTENT_RATE + axis] * (new - old)
    for piece in range(model.pieces):
        if state[FLOOR, piece] == floor:
            edge = state[CENTER + axis, piece] + state[HALF + axis, piece]
            if not movable[piece] and new < min(edge, old):
                return
            beyond = max(edge - new, 0.0) - max(edge - old, 0.0)
            rise += EXTENT_PENALTY * model.length * state[WEIGHT, piece] * beyond
    if rise <= -stage.temperature * math.log(uniform(rng)):
        extents[floor, axis] = new


@inline_kernel
def _pose(state: Floats, unit: int) -> tuple[float, ...]:
    """The rows that a move may change."""
    body = state[:, unit]
    return body[CENTER], body[CENTER + 1], body[HALF], body[HALF + 1], body[FLOOR]


@inline_kernel
def _restore(state: Floats, unit: int, pose: tuple[float, ...]) -> None:
    for row in range(WEIGHT):
        state[row, unit] = pose[row]
