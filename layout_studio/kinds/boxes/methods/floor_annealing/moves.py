"""Random changes to a state."""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.floor_annealing.model import (
    AHEAD,
    BEHIND,
    CENTER,
    FLOOR,
    HALF,
    ROOM,
    TURNABLE,
    Links,
    Model,
)
from layout_studio.kinds.boxes.methods.random_numbers import uniform
from layout_studio.solving.compiled import inline_kernel


@inline_kernel
def linked_body(links: Links, unit: int, rng: Ints) -> int:
    """A body one to three links away, or sometimes any."""
    other, draw = unit, uniform(rng)
    for _ in range(1 + (draw < 0.45) + (draw < 0.15)):
        first, end = links.first[other], links.first[other + 1]
        if end > first:
            other = links.partners[first + int(uniform(rng) * (end - first))]
    if other == unit or draw > 0.9:
        return int(uniform(rng) * (len(links.first) - 1))
    return other


@inline_kernel
def shift(model: Model, state: Floats, unit: int, stride: float, rng: Ints) -> None:
    """Move a unit a little, by a turn, into line with a linked body, beside one, or anywhere."""
    draw, axis = uniform(rng), int(2 * uniform(rng))
    if draw < 0.35:
        state[CENTER + axis, unit] += stride * (2 * uniform(rng) - 1) * uniform(rng)
    elif draw < 0.45:
        excess = state[HALF, unit] - state[HALF + 1, unit]
        _turn(state, unit)
        for side in range(2):
            state[CENTER + side, unit] += excess * (int(3 * uniform(rng)) - 1)
    elif draw < 0.98:
        other = linked_body(model.links, unit, rng)
        if draw < 0.53:
            state[CENTER + axis, unit] = state[CENTER + axis, other]
        else:
            _put_beside(model.gaps, state, unit, other, axis, rng)
    else:
        floor = int(uniform(rng) * len(model.floors))
        state[FLOOR, unit] = floor
        for side in range(2):
            place = 1.2 * uniform(rng) - 0.1  # Walls and corners get a share of their own.
            state[CENTER + side, unit] = place * model.floors[floor, ROOM + side]


@inline_kernel
def _put_beside(gaps: Floats, state: Floats, unit: int, other: int, axis: int, rng: Ints) -> None:
    if uniform(rng) < 0.4:
        _turn(state, unit)
    way = AHEAD if uniform(rng) < 0.5 else BEHIND
    distance = state[HALF + axis, unit] + state[HALF + axis, other]
    distance += max(gaps[way, axis, unit, other], 0.0)
    state[CENTER + axis, unit] = state[CENTER + axis, other] + (2 * way - 1) * distance
    state[FLOOR, unit] = state[FLOOR, other]
    draw, across = uniform(rng), 1 - axis
    mine, theirs = state[HALF + across, unit], state[HALF + across, other]
    if draw < 0.5:  # The centres or two edges line up.
        offset = (theirs - mine) * (int(6 * draw) - 1)
    elif draw < 0.85:
        offset = (theirs + mine) * (2 * uniform(rng) - 1)
    else:
        return
    state[CENTER + across, unit] = state[CENTER + across, other] + offset


@inline_kernel
def swap(state: Floats, unit: int, other: int, rng: Ints) -> None:
    """Exchange two units. Their distance stays, and often so do the outer edges of the pair."""
    dx = state[CENTER, other] - state[CENTER, unit]
    dy = state[CENTER + 1, other] - state[CENTER + 1, unit]
    axis, slip = int(abs(dy) > abs(dx)), 0.0
    if uniform(rng) < 0.3:
        slip = state[HALF + axis, other] - state[HALF + axis, unit]
        slip *= 1 if dx + dy > 0 else -1
    elif _is_wide(state, unit) != _is_wide(state, other):
        _turn(state, unit)
        _turn(state, other)
    for row in (CENTER, CENTER + 1, FLOOR):
        state[row, unit], state[row, other] = state[row, other], state[row, unit]
    state[CENTER + axis, unit] += slip
    state[CENTER + axis, other] += slip


@inline_kernel
def _is_wide(state: Floats, unit: int) -> bool:
    return bool(state[HALF, unit] > state[HALF + 1, unit])


@inline_kernel
def _turn(state: Floats, unit: int) -> None:
    if state[TURNABLE, unit]:
        state[HALF, unit], state[HALF + 1, unit] = state[HALF + 1, unit], state[HALF, unit]


@inline_kernel
def bring_inside(floors: Floats, state: Floats, unit: int) -> bool:
    """Push a unit back between the walls. Returns whether it fits there."""
    fits = True
    for axis in range(2):
        room, half = floors[int(state[FLOOR, unit]), ROOM + axis], state[HALF + axis, unit]
        state[CENTER + axis, unit] = max(half, min(state[CENTER + axis, unit], room - half))
        fits &= 2 * half <= room * (1 + 1e-12)
    return fits
