"""Random walks over sequences, each at its own temperature.

A move exchanges two short runs of items, either of which may be reversed or empty: that covers
insertions, swaps and trades between blocks. Only the blocks between the runs are priced again.
A block may overflow, for a penalty that rises while it does and sinks while it does not. That lets
the walk cross invalid sequences to reach those that fill every block exactly.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.methods.search.ordering import measure_slopes, random_below, shift
from layout_studio.kinds.line.methods.search.sequence import Encoding
from layout_studio.kinds.line.methods.search.spacing import Scratch, State, place, price_blocks
from layout_studio.kinds.line.methods.search.tuning import (
    LEAST_PENALTY,
    MOST_PENALTY,
    MOVES_PER_UPDATE,
    NEAR,
    PENALTY_GROWTH,
    RUN_LENGTHS,
)
from layout_studio.solving.compiled import inline_kernel, kernel


class Ladder(NamedTuple):
    """Walks at falling temperatures. `walks` says which row of the arrays is on each rung."""

    orders: Ints
    penalties: Floats
    walks: Ints
    first_penalty: float
    best: Ints  # The cheapest valid sequence that any has met,
    best_cost: Floats  # and its cost, as the only element.


class Work(NamedTuple):
    """A move is made in `trial`, and then either copied to `accepted` or undone from it."""

    trial: State
    accepted: State
    scratch: Scratch


class Move(NamedTuple):
    """Two runs, each from its first place up to but without its end."""

    left: int
    left_end: int
    right: int
    right_end: int


@kernel
def sweep(
    line: Encoding, ladder: Ladder, work: Work, levels: Floats, moves: int, sweeps: int, seed: int
) -> None:
    """In a sweep each walk makes `moves` at its level of temperature, and may swap rungs."""
    np.random.seed(seed)
    walks = ladder.walks
    for _ in range(sweeps):
        above = 0.0
        for rung in range(len(levels)):
            one, temperature = walks[rung], levels[rung]
            energy = _walk(line, ladder, work, one, temperature, moves)
            # Metropolis' rule for a swap.
            gain = (energy - above) * (1 / temperature - 1 / levels[rung - 1])
            if rung and gain > np.log(1 - np.random.random()):
                walks[rung], walks[rung - 1] = walks[rung - 1], one
            else:
                above = energy


@kernel
def _walk(
    line: Encoding, ladder: Ladder, work: Work, one: int, temperature: float, moves: int
) -> float:
    """Returns the walk's energy: its cost and its penalties."""
    (lengths, weights), blocks, gaps = line
    order, penalties, accepted = ladder.orders[one], ladder.penalties[one], work.accepted
    trial, n = State(order, work.trial.slopes, work.trial.costs, work.trial.overflows), len(lengths)
    measure_slopes(weights, order, trial.slopes, work.scratch.rank)
    for count in range(moves):
        first, end, threshold = 0, len(order) - 1, np.inf
        if count:  # The first pass only prices the sequence as it is.
            if count % MOVES_PER_UPDATE == 0:
                _update(penalties, trial.overflows, ladder.first_penalty, blocks.tolerance)
            move = _pick(order, n)
            if move.left == move.left_end and move.right == move.right_end:
                continue
            threshold = -temperature * np.log(1 - np.random.random())
            if not gaps.uneven:
                # This is cheap to find, and rules out most moves.
                if _added_penalty(lengths, trial, penalties, move) > 3 * (threshold + temperature):
                    continue
                first = _anchor_from(order, n, move.left - 1, -1)
                end = _anchor_from(order, n, move.right_end, 1)
            _exchange(weights, order, trial.slopes, move)
        if gaps.uneven:
            place(lengths, blocks, gaps, trial, work.scratch)
        else:
            price_blocks(lengths, blocks, trial, first, end)
        low, high = order[first] - n, order[end] - n
        rise = _energy(trial, penalties, low, high) - _energy(accepted, penalties, low, high)
        if rise > threshold:
            _copy(accepted, trial, first, end, low, high)
            continue
        _copy(trial, accepted, first, end, low, high)
        cost = _valid_cost(trial, blocks.tolerance)
        if cost < ladder.best_cost[0]:
            ladder.best_cost[0] = cost
            for at in range(len(order)):
                ladder.best[at] = order[at]
    return _energy(trial, penalties, 0, len(penalties))


@kernel
def _pick(order: Ints, n: int) -> Move:
    places = len(order) - 1
    left = 1 + random_below(places)
    near = random_below(3) > 0
    right = min(places, left + 1 + random_below(NEAR)) if near else 1 + random_below(places)
    left, right = min(left, right), max(left, right)
    return Move(left, min(right, _run_end(order, n, left)), right, _run_end(order, n, right))


@kernel
def _run_end(order: Ints, n: int, at: int) -> int:
    """A run has a random length, and stops at an anchor."""
    most = at + RUN_LENGTHS[random_below(len(RUN_LENGTHS))]
    while at < most and order[at] < n:
        at += 1
    return at


@kernel
def _anchor_from(order: Ints, n: int, at: int, step: int) -> int:
    while order[at] < n:
        at += step
    return at


@inline_kernel
def _exchange(weights: Matrix, order: Ints, slopes: Floats, move: Move) -> None:
    arriving, flips = move.right_end - move.right, random_below(4)
    for k in range(arriving):
        shift(weights, order, slopes, move.right + k, move.left + (k if flips & 1 else 0))
    for k in range(move.left_end - move.left):
        target = move.right_end - 1 - (k if flips & 2 else 0)
        shift(weights, order, slopes, move.left + arriving, target)


@kernel
def _added_penalty(lengths: Floats, state: State, penalties: Floats, move: Move) -> float:
    n, order = len(lengths), state.order
    left = order[_anchor_from(order, n, move.left, 1)] - n - 1
    right = order[_anchor_from(order, n, move.right, 1)] - n - 1
    gain = 0.0
    for at in range(move.right, move.right_end):
        gain += lengths[order[at]]
    for at in range(move.left, move.left_end):
        gain -= lengths[order[at]]
    one, other = state.overflows[left], state.overflows[right]
    added = penalties[left] * (max(one + gain, 0.0) - max(one, 0.0))
    added += penalties[right] * (max(other - gain, 0.0) - max(other, 0.0))
    return 0.0 if left == right else added


@kernel
def _energy(state: State, penalties: Floats, first: int, end: int) -> float:
    total = 0.0
    for block in range(first, end):
        total += state.costs[block] + penalties[block] * max(state.overflows[block], 0.0)
    return total


@kernel
def _valid_cost(state: State, tolerance: float) -> float:
    total = 0.0
    for block in range(len(state.costs)):
        if state.overflows[block] > tolerance:
            return np.inf
        total += state.costs[block]
    return total


@kernel
def _update(penalties: Floats, overflows: Floats, first: float, tolerance: float) -> None:
    """Penalties sink more slowly the more blocks there are, so that all fit at once at times."""
    decay = PENALTY_GROWTH / (len(penalties) + 1)
    for block in range(len(penalties)):
        factor = 1 + PENALTY_GROWTH if overflows[block] > tolerance else 1 - decay
        penalty = penalties[block] * factor
        penalties[block] = min(max(penalty, first * LEAST_PENALTY), first * MOST_PENALTY)


@kernel
def _copy(source: State, target: State, first: int, end: int, low: int, high: int) -> None:
    """The places from `first` to `end`, and the blocks from `low` to `high`."""
    for at in range(first, end):
        target.order[at], target.slopes[at] = source.order[at], source.slopes[at]
    for block in range(low, high):
        target.costs[block], target.overflows[block] = source.costs[block], source.overflows[block]
