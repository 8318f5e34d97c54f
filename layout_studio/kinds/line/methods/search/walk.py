"""A random walk at one temperature over sequences of items and anchors (see track.py).

A move exchanges two short runs of items, either of which may be reversed or empty: that covers
insertions, swaps and trades between blocks. Only the blocks between the runs are priced again.
Blocks may overflow, for a fine that rises while they do and sinks while they do not, which leads
the search through to partitions that fill every block exactly.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.methods.search.ordering import below, measure_leans, shift
from layout_studio.kinds.line.methods.search.sequence import Track
from layout_studio.kinds.line.methods.search.spacing import COST, EXCESS, place, price_blocks
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

MOVES_PER_REVIEW = 100
FINE_GROWTH = 0.03
FINE_RANGE = 1e4
RUN_LENGTHS = (0, 0, 1, 1, 1, 1, 1, 2, 2, 3)


class Move(NamedTuple):
    """Two runs, each from its first place up to but without its end."""

    left: int
    left_end: int
    right: int
    right_end: int


@allocating_kernel
def _run_end(order: Ints, n: int, first: int, most: int) -> int:
    end = first
    while end < first + most and order[end] < n:
        end += 1
    return end


@allocating_kernel
def _pick(order: Ints, n: int) -> Move:
    places = len(order) - 1
    left = 1 + below(places)
    right = min(places, left + 1 + below(10)) if below(3) else 1 + below(places)
    left, right = min(left, right), max(left, right)
    left_end = min(right, _run_end(order, n, left, RUN_LENGTHS[below(len(RUN_LENGTHS))]))
    right_end = _run_end(order, n, right, RUN_LENGTHS[below(len(RUN_LENGTHS))])
    return Move(left, left_end, right, right_end)


@inline_kernel
def _exchange(weights: Matrix, order: Ints, lean: Floats, move: Move) -> None:
    arriving, flips = move.right_end - move.right, below(4)
    for k in range(arriving):
        shift(weights, order, lean, move.right + k, move.left + (k if flips & 1 else 0))
    for k in range(move.left_end - move.left):
        target = move.right_end - 1 - (k if flips & 2 else 0)
        shift(weights, order, lean, move.left + arriving, target)


@allocating_kernel
def _anchor_from(order: Ints, n: int, at: int, step: int) -> int:
    while order[at] < n:
        at += step
    return at


@allocating_kernel
def _extra_fine(lengths: Floats, order: Ints, ledger: Floats, fines: Floats, move: Move) -> float:
    """What a move adds to the fines. This is cheap to find, and rules out most moves."""
    n = len(lengths)
    left = order[_anchor_from(order, n, move.left, 1)] - n - 1
    right = order[_anchor_from(order, n, move.right, 1)] - n - 1
    gain = 0.0
    for at in range(move.right, move.right_end):
        gain += lengths[order[at]]
    for at in range(move.left, move.left_end):
        gain -= lengths[order[at]]
    one, other = ledger[left, EXCESS], ledger[right, EXCESS]
    extra = fines[left] * (max(one + gain, 0.0) - max(one, 0.0))
    extra += fines[right] * (max(other - gain, 0.0) - max(other, 0.0))
    return 0.0 if left == right else extra


@allocating_kernel
def _energy(ledger: Floats, fines: Floats, first: int, end: int) -> float:
    total = 0.0
    for block in range(first, end):
        total += ledger[block, COST] + fines[block] * max(ledger[block, EXCESS], 0.0)
    return total


@allocating_kernel
def _valid_cost(ledger: Floats, tolerance: float) -> float:
    total = 0.0
    for block in range(len(ledger)):
        if ledger[block, EXCESS] > tolerance:
            return np.inf
        total += ledger[block, COST]
    return total


@allocating_kernel
def _review(ledger: Floats, fines: Floats, usual: float, tolerance: float) -> None:
    for block in range(len(fines)):
        if ledger[block, EXCESS] > tolerance:
            fines[block] = min(fines[block] * (1 + FINE_GROWTH), usual * FINE_RANGE)
        else:
            fines[block] = max(fines[block] * (1 - FINE_GROWTH / (len(fines) + 1)), usual)


@allocating_kernel
def walk(
    track: Track,
    order: Ints,
    fines: Floats,
    best: Ints,
    best_cost: float,
    least_fine: float,
    temperature: float,
    moves: int,
) -> tuple[float, float]:
    """Walk on from `order`. Valid sequences below `best_cost` go to `best`.

    Returns the cost of `best`, and the energy (cost and fines) of `order`.
    """
    lengths, weights, blocks = track.lengths, track.weights, track.blocks
    n, size = len(lengths), len(order)
    lean, centers, ledger = np.empty(size), np.empty(size), np.zeros((len(blocks), 2))
    measure_leans(weights, order, lean)
    kept_order, kept_lean, kept_ledger = order.copy(), lean.copy(), ledger.copy()
    for count in range(moves):
        first, end, allowance = 0, size - 1, np.inf
        if count:  # The first pass only prices the sequence as it is.
            if count % MOVES_PER_REVIEW == 0:
                _review(ledger, fines, least_fine, track.tolerance)
            move = _pick(order, n)
            if move.left == move.left_end and move.right == move.right_end:
                continue
            allowance = -temperature * np.log(1 - np.random.random())
            if not track.uneven:
                if _extra_fine(lengths, order, ledger, fines, move) > 3 * (allowance + temperature):
                    continue
                first = _anchor_from(order, n, move.left - 1, -1)
                end = _anchor_from(order, n, move.right_end, 1)
            _exchange(weights, order, lean, move)
        if track.uneven:
            place(track, order, lean, ledger, centers)
        else:
            price_blocks(lengths, blocks, order, lean, ledger, first, end)
        low, high = order[first] - n, order[end] - n
        if _energy(ledger, fines, low, high) - _energy(kept_ledger, fines, low, high) > allowance:
            _copy(kept_order, kept_lean, kept_ledger, order, lean, ledger, first, end, low, high)
            continue
        _copy(order, lean, ledger, kept_order, kept_lean, kept_ledger, first, end, low, high)
        cost = _valid_cost(ledger, track.tolerance)
        if cost < best_cost:
            best_cost = cost
            for at in range(size):
                best[at] = order[at]
    return best_cost, _energy(ledger, fines, 0, len(blocks))


@allocating_kernel
def _copy(
    order: Ints,
    lean: Floats,
    ledger: Floats,
    to_order: Ints,
    to_lean: Floats,
    to_ledger: Floats,
    first: int,
    end: int,
    low: int,
    high: int,
) -> None:
    for at in range(first, end):
        to_order[at], to_lean[at] = order[at], lean[at]
    for block in range(low, high):
        to_ledger[block, COST] = ledger[block, COST]
        to_ledger[block, EXCESS] = ledger[block, EXCESS]
