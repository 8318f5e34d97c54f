"""Basin hopping: swap two discs of like size or move one to a vacancy, settle, keep or undo."""

import math

import numpy as np

from layout_studio.algorithms.lbfgs import copy
from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.discs.energy import Discs, settle
from layout_studio.kinds.racks.methods.discs.tuning import (
    HOP_ITERATIONS,
    INSERTION_SAMPLES,
    MOVE_SHARE,
    SWAP_SPAN,
)
from layout_studio.solving.compiled import kernel


@kernel
def hop(
    discs: Discs,
    state: Floats,
    best: Floats,
    trial: Floats,
    pressure: float,
    temperature: float,
    hops: int,
    seed: int,
) -> None:
    """Walk on from `state` by the Metropolis rule, and keep the state of least energy in `best`."""
    np.random.seed(seed)
    radii = discs.radii
    least = settle(discs, best, pressure, math.inf, HOP_ITERATIONS)
    energy = settle(discs, state, pressure, math.inf, HOP_ITERATIONS)
    for _ in range(hops):
        copy(trial, state)
        if np.random.random() < MOVE_SHARE or not _swap(radii, trial):
            disc = len(radii) - 1 - int(len(radii) * np.random.random() ** 3)  # Mostly a small one.
            _to_vacancy(radii, trial, disc, len(radii), 2 * len(radii))
        threshold = energy - temperature * math.log(1 - np.random.random())
        reached = settle(discs, trial, pressure, threshold, HOP_ITERATIONS)
        if reached < threshold:
            energy = reached
            copy(state, trial)
            if energy < least:
                least = energy
                copy(best, trial)


@kernel
def insert(radii: Floats, state: Floats, disc: int, seed: int) -> None:
    """Put a disc in the widest vacancy between the discs before it."""
    np.random.seed(seed)
    _to_vacancy(radii, state, disc, disc, INSERTION_SAMPLES)


@kernel
def _swap(radii: Floats, state: Floats) -> bool:
    """Swap a disc with one a few places up or down in size, if there is one."""
    i = int(len(radii) * np.random.random())
    way = 1 if np.random.random() < 0.5 else -1
    j = i
    while 0 <= j < len(radii) and radii[j] == radii[i]:
        j += way
    j += way * int(-SWAP_SPAN * math.log(1 - np.random.random()))
    j = min(max(j, 0), len(radii) - 1)
    if radii[i] == radii[j]:
        return False
    for axis in range(2):
        state[2 * i + axis], state[2 * j + axis] = state[2 * j + axis], state[2 * i + axis]
    return True


@kernel
def _to_vacancy(radii: Floats, state: Floats, disc: int, present: int, samples: int) -> None:
    """Move a disc to the emptiest of some random points. The last fifth are near the best one."""
    widest, best_x, best_y = -math.inf, 0.0, 0.0
    for sample in range(samples):
        x, y = 2 * np.random.random() - 1, 2 * np.random.random() - 1
        if 5 * sample > 4 * samples:
            x, y = best_x + x * abs(widest) / 2, best_y + y * abs(widest) / 2
        else:
            x, y = x * state[-1], y * state[-1]
        gap = state[-1] - math.sqrt(x * x + y * y)
        for i in range(present):
            if gap <= widest:
                break
            square = (x - state[2 * i]) ** 2 + (y - state[2 * i + 1]) ** 2
            if square < (gap + radii[i]) ** 2:
                gap = min(gap, math.sqrt(square) - radii[i])
        if gap > widest:
            widest, best_x, best_y = gap, x, y
    state[2 * disc], state[2 * disc + 1] = best_x, best_y
