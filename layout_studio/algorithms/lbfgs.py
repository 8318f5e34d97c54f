"""L-BFGS: minimises a smooth function of many variables, given its value and gradient.

Its last few moves, and the change of gradient over each, stand in for the Hessian (Nocedal's
two-loop recursion). A backtracking line search picks the length of each move. An iteration costs
about 4 x memory x size multiplications. A kernel that takes a function cannot be cached, so the
caller's own kernel drives the descent:

    descent = START
    while descent.status == RUNNING:
        value = function(x, gradient)
        descent = advance(descent, x, value, gradient, stop, workspace)

When the loop ends, x is the result, and is where the function was last evaluated.
"""

import math
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.solving.compiled import inline_kernel, kernel

# The variables should be scaled so that 1 is a long move, and the curvature is about 2.
LONGEST_MOVE = 1.0  # Of any variable in one iteration.
FIRST_SCALE = 0.25  # The inverse curvature to assume until one has been measured.
SUFFICIENT_DECREASE = 1e-4  # The share of the gain that the gradient promises (Armijo's rule).
BACKTRACK = 0.3  # A move that gains less is cut to this share,
MOST_BACKTRACKS = 15  # but in the end is taken anyway, which gets past a kink.
LEAST_CURVATURE = 1e-100  # A move along which the function is not convex tells nothing.
PATIENCE = 6.0  # See `Stop.cutoff`.

RUNNING, CONVERGED, OUT_OF_ITERATIONS = range(3)


class Stop(NamedTuple):
    """When a descent ends. Its gain is measured over each `window` of iterations."""

    iterations: int
    window: int
    gain: float  # It has converged if it gains no more than this,
    relative_gain: float  # plus this share of the value,
    good_enough: float  # or if the value is below this,
    cutoff: float  # or if PATIENCE more such gains would still leave it above this.


class Descent(NamedTuple):
    """How far a descent has come."""

    status: int
    value: float  # At `Workspace.base`; at x once the descent has ended.
    window_value: float  # At the start of this window.
    iterations: int
    backtracks: int
    step: float  # x is the base plus this multiple of the direction.
    slope: float  # The derivative along the direction, at the base.


START = Descent(RUNNING, math.inf, math.inf, 0, 0, 0.0, 0.0)


class History(NamedTuple):
    """A ring of the last moves, each with its change of gradient and the product of the two."""

    moves: Floats
    changes: Floats
    curvatures: Floats
    weights: Floats  # Scratch for the recursion.


class Workspace(NamedTuple):
    """One thread's arrays. `base` is the last point that the line search accepted."""

    base: Floats
    base_gradient: Floats
    direction: Floats
    history: History


def workspace(size: int, memory: int) -> Workspace:
    history = History(*np.zeros((2, memory, size)), *np.zeros((2, memory)))
    return Workspace(np.zeros(size), np.zeros(size), np.zeros(size), history)


@kernel
def advance(
    last: Descent, x: Floats, value: float, gradient: Floats, stop: Stop, work: Workspace
) -> Descent:
    """Take the value and gradient at x. Unless the descent ends, move x to the next point."""
    base, base_gradient, direction, history = work
    _, base_value, window_value, done, backtracks, step, slope = last
    if value > base_value + SUFFICIENT_DECREASE * step * slope and backtracks < MOST_BACKTRACKS:
        step *= BACKTRACK
        _combine(x, base, step, direction)
        return Descent(RUNNING, base_value, window_value, done, backtracks + 1, step, slope)
    converged = value < stop.good_enough
    if done % stop.window == 0:
        gain, window_value = window_value - value, value
        converged |= gain <= stop.gain + stop.relative_gain * value
        converged |= value - PATIENCE * gain > stop.cutoff
    if converged or done == stop.iterations:
        status = CONVERGED if converged else OUT_OF_ITERATIONS
        return Descent(status, value, value, done, 0, 0.0, 0.0)
    if done:
        slot = (done - 1) % len(history.moves)
        _combine(history.moves[slot], x, -1.0, base)
        _combine(history.changes[slot], gradient, -1.0, base_gradient)
        history.curvatures[slot] = _dot(history.moves[slot], history.changes[slot])
    copy(base, x)
    copy(base_gradient, gradient)
    _find_direction(direction, gradient, history, done)
    slope = _dot(direction, gradient)
    if not slope < 0:
        return Descent(CONVERGED, value, value, done, 0, 0.0, 0.0)
    step = LONGEST_MOVE / max(LONGEST_MOVE, _largest(direction))
    _combine(x, base, step, direction)
    return Descent(RUNNING, value, window_value, done + 1, 0, step, slope)


@kernel
def _find_direction(direction: Floats, gradient: Floats, history: History, done: int) -> None:
    """The two-loop recursion: minus the gradient, times the estimated inverse Hessian."""
    moves, changes, curvatures, weights = history
    oldest, scale = max(0, done - len(moves)), 0.0
    for at in range(len(direction)):
        direction[at] = -gradient[at]
    for move in range(done - 1, oldest - 1, -1):
        slot = move % len(moves)
        if curvatures[slot] > LEAST_CURVATURE:
            weights[slot] = _dot(moves[slot], direction) / curvatures[slot]
            _add(direction, -weights[slot], changes[slot])
            if scale == 0:
                scale = curvatures[slot] / _dot(changes[slot], changes[slot])
    for at in range(len(direction)):
        direction[at] *= scale if scale else FIRST_SCALE
    for move in range(oldest, done):
        slot = move % len(moves)
        if curvatures[slot] > LEAST_CURVATURE:
            correction = weights[slot] - _dot(changes[slot], direction) / curvatures[slot]
            _add(direction, correction, moves[slot])


@inline_kernel
def copy(into: Floats, source: Floats) -> None:
    for at in range(len(into)):
        into[at] = source[at]


@inline_kernel
def _add(into: Floats, factor: float, vector: Floats) -> None:
    for at in range(len(into)):
        into[at] += factor * vector[at]


@inline_kernel
def _combine(into: Floats, vector: Floats, factor: float, other: Floats) -> None:
    for at in range(len(into)):
        into[at] = vector[at] + factor * other[at]


@inline_kernel
def _dot(vector: Floats, other: Floats) -> float:
    total = 0.0
    for at in range(len(vector)):
        total += vector[at] * other[at]
    return total


@inline_kernel
def _largest(vector: Floats) -> float:
    largest = 0.0
    for at in range(len(vector)):
        largest = max(largest, abs(vector[at]))
    return largest
