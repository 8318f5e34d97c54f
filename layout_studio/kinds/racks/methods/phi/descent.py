"""L-BFGS on the penalty, with a backtracking line search.

It is compiled with the penalty because a search runs thousands of small solves a second.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.phi.model import Aim, Model
from layout_studio.kinds.racks.methods.phi.penalty import Scratch, penalty
from layout_studio.solving.compiled import allocating_kernel

ZERO = 1e-24  # A penalty that leaves only rounding.
MEMORY = 7
WINDOW = 8


@allocating_kernel
def descend(
    model: Model,
    aim: Aim,
    racks: Ints,
    point: Floats,
    scratch: Scratch,
    iterations: int,
    precision: float,
) -> tuple[float, bool]:
    """Move `point` downhill. Returns its penalty, and whether it has come to rest.

    It rests when WINDOW iterations gain less than the share `precision` of the penalty.
    """
    size, slope = point.size, np.zeros(point.shape)
    x, gradient = point.reshape(size), slope.reshape(size)
    moves, changes = np.zeros((MEMORY, size)), np.zeros((MEMORY, size))
    curvatures, heading, origin = np.zeros(MEMORY), np.zeros(size), np.zeros(size)
    value = earlier = penalty(model, aim, racks, point, slope, scratch)
    for iteration in range(iterations):
        _aim_downhill(gradient, moves, changes, curvatures, iteration, heading)
        rate = _dot(heading, gradient)
        if value < ZERO or rate >= 0:
            return value, True
        slot, longest = iteration % MEMORY, 1.0
        for at in range(size):
            origin[at], changes[slot, at] = x[at], -gradient[at]
            longest = max(longest, abs(heading[at]))
        step, trial = 1 / longest, value
        for _ in range(16):
            for at in range(size):
                x[at] = origin[at] + step * heading[at]
            trial = penalty(model, aim, racks, point, slope, scratch)
            if trial <= value + 1e-4 * step * rate:
                break
            step *= 0.3
        value = trial
        for at in range(size):
            moves[slot, at] = step * heading[at]
            changes[slot, at] += gradient[at]
        curvatures[slot] = _dot(moves[slot], changes[slot])
        if iteration % WINDOW == WINDOW - 1:
            if earlier - value <= precision * value:
                return value, True
            earlier = value
    return value, False


@allocating_kernel
def _aim_downhill(
    gradient: Floats, moves: Floats, changes: Floats, curvatures: Floats, done: int, heading: Floats
) -> None:
    """The two-loop recursion. It skips moves along which the penalty was not convex."""
    shares, scale = np.zeros(MEMORY), 0.0
    for at in range(len(heading)):
        heading[at] = -gradient[at]
    for age in range(MEMORY):
        slot = (done - 1 - age) % MEMORY
        if curvatures[slot] > 1e-100:
            shares[slot] = _dot(moves[slot], heading) / curvatures[slot]
            _add(heading, -shares[slot], changes[slot])
            if scale == 0:
                scale = curvatures[slot] / _dot(changes[slot], changes[slot])
    for at in range(len(heading)):
        heading[at] *= scale if scale else 0.25
    for age in range(MEMORY):
        slot = (done + age) % MEMORY
        if curvatures[slot] > 1e-100:
            back = _dot(changes[slot], heading) / curvatures[slot]
            _add(heading, shares[slot] - back, moves[slot])


@allocating_kernel
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for at in range(len(one)):
        total += one[at] * other[at]
    return total


@allocating_kernel
def _add(total: Floats, factor: float, term: Floats) -> None:
    for at in range(len(total)):
        total[at] += factor * term[at]
