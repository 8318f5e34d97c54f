"""Basin hopping: swap two discs of like size or move one to a vacancy, settle, keep or undo."""

import math

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.discs.descent import settle
from layout_studio.kinds.racks.methods.discs.squeeze import Discs
from layout_studio.solving.compiled import allocating_kernel

ITERATIONS = 200
MOVE_SHARE = 0.1  # Of the hops; the rest are swaps.
SPAN = 1.5  # About how many places in the order of size a swap skips.


@allocating_kernel
def hop(
    discs: Discs, state: Floats, best: Floats, pressure: float, heat: float, hops: int, seed: int
) -> None:
    """Walk on from `state` by the Metropolis rule, and keep the least enthalpy met in `best`."""
    np.random.seed(seed)
    radii, trial = discs.radii, np.empty(len(state))
    least = settle(discs, best, pressure, math.inf, ITERATIONS)
    value = settle(discs, state, pressure, math.inf, ITERATIONS)
    for _ in range(hops):
        _copy(state, trial)
        if np.random.random() < MOVE_SHARE or not _swap(radii, trial):
            disc = len(radii) - 1 - int(len(radii) * np.random.random() ** 3)
            _to_vacancy(radii, trial, disc, len(radii), 2 * len(radii))
        bar = value - heat * math.log(1 - np.random.random())
        reached = settle(discs, trial, pressure, bar, ITERATIONS)
        if reached < bar:
            value = reached
            _copy(trial, state)
            if value < least:
                least = value
                _copy(trial, best)


@allocating_kernel
def insert(radii: Floats, state: Floats, disc: int, seed: int) -> None:
    """Put a disc in the widest vacancy between the discs before it."""
    np.random.seed(seed)
    _to_vacancy(radii, state, disc, disc, 2000)


@allocating_kernel
def _swap(radii: Floats, state: Floats) -> bool:
    """Swap a disc with one a few places up or down in size, if there is one."""
    i = int(len(radii) * np.random.random())
    way = 1 if np.random.random() < 0.5 else -1
    j = i
    while 0 <= j < len(radii) and radii[j] == radii[i]:
        j += way
    j += way * int(-SPAN * math.log(1 - np.random.random()))
    j = min(max(j, 0), len(radii) - 1)
    if radii[i] == radii[j]:
        return False
    for axis in range(2):
        state[2 * i + axis], state[2 * j + axis] = state[2 * j + axis], state[2 * i + axis]
    return True


@allocating_kernel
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


@allocating_kernel
def _copy(source: Floats, into: Floats) -> None:
    for k in range(len(source)):
        into[k] = source[k]
