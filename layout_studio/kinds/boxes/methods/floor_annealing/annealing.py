"""Annealing in which units may overlap, at a penalty.

Each unit has its own weight for the penalty, which rises while it overlaps by more than is allowed
and falls otherwise. Less and less is allowed as the plant cools, so units slip past each other at
first and are apart in the end, however strong their links or tight the floor.
"""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.boxes.methods.floor_annealing import tuning
from layout_studio.kinds.boxes.methods.floor_annealing.model import (
    CENTER,
    EXTENT_RATE,
    FLOOR,
    HALF,
    ROOM,
    WEIGHT,
    Model,
)
from layout_studio.kinds.boxes.methods.floor_annealing.sweeping import Stage, sweep
from layout_studio.kinds.boxes.methods.random_numbers import kernel_rng


def anneal(
    model: Model,
    state: Floats,
    movable: Bools,
    level: float,
    sweeps: int,
    penalty_factor: float,
    rng: np.random.Generator,
) -> Iterator[None]:
    """Cool the `movable` bodies from a `level` of up to 1, which is hot. Overlaps may remain."""
    weight = penalty_factor * tuning.HOT_WEIGHT**level
    state[WEIGHT, : model.units] = weight * model.rate / model.length
    levels, growth = np.linspace(level, 0, tuning.STAGES).tolist(), 1 + tuning.ADAPTATION / sweeps
    stages = [_stage(model, level, growth, penalty_factor) for level in levels]
    return _run_stages(model, state, movable, stages, max(1, sweeps // tuning.STAGES), rng)


def separate(
    model: Model, state: Floats, movable: Bools, rng: np.random.Generator
) -> Iterator[None]:
    """After `anneal`, raise the penalty for the remaining overlaps quickly."""
    stage = _stage(model, 0.0, tuning.SEPARATING_GROWTH, 1.0)
    return _run_stages(model, state, movable, [stage], tuning.SEPARATING_SWEEPS, rng)


def _stage(model: Model, level: float, growth: float, penalty_factor: float) -> Stage:
    temperature = tuning.COLD * (tuning.HOT / tuning.COLD) ** level**0.5
    return Stage(
        temperature=temperature * model.rate * model.length,
        stride=model.length * min(1.5, 0.05 + 5 * temperature),
        allowed_overlap=tuning.HOT_OVERLAP * level**1.5 / penalty_factor + 1e-4,
        growth=growth,
        least_weight=tuning.LEAST_WEIGHT * model.rate / model.length,
    )


def _run_stages(
    model: Model,
    state: Floats,
    movable: Bools,
    stages: list[Stage],
    sweeps: int,
    rng: np.random.Generator,
) -> Iterator[None]:
    extents, fast_rng = _extents(model, state), kernel_rng(rng)
    per_visit = 40 + len(movable) + 4 * len(model.links.partners) // model.units
    per_step, since_step = max(1, tuning.WORK_PER_STEP // (int(movable.sum()) * per_visit)), 0
    for stage in stages:
        for done in range(0, sweeps, per_step):
            count = min(per_step, sweeps - done)
            sweep(model, state, extents, movable, stage, count, fast_rng)
            since_step += count
            if since_step >= per_step:
                since_step = 0
                yield


def _extents(model: Model, state: Floats) -> Floats:
    """By floor and axis: how far the pieces reach where that costs, and otherwise the walls."""
    pieces, extents = state[:, : model.pieces], np.zeros((len(model.floors), 2))
    np.maximum.at(extents, pieces[FLOOR].astype(int), (pieces[CENTER:HALF] + pieces[HALF:FLOOR]).T)
    priced = model.floors[:, EXTENT_RATE : EXTENT_RATE + 2] > 0
    return np.where(priced, extents, model.floors[:, ROOM : ROOM + 2])
