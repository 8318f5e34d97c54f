"""The most stands that strips can hold, for every phase of the cross aisles at once.

This is the recurrence of `choosing`, on runs of usable rows, keeping only the count. Runs come
as a pair: for stands that face left, and for those that face right.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.solving.compiled import allocating_kernel

# 32 bits, so that the loops over phases use the processor's vectors well.
Counts = NDArray[np.int32]

_MOST_COUNTS_AT_ONCE = 2_000_000


def stands_by_phase(runs: Sequence[Ints], blocks: Blocks, *, double: bool) -> Counts:
    grid = blocks.grid
    places = np.arange(grid.rows + blocks.phases)
    ended = blocks.stands_below(places)
    begun = blocks.stands_below(places + grid.frontage - 1)
    room = blocks.length - places % blocks.period
    tables = np.array([ended, begun, room], dtype=np.int32)
    batch = max(1, _MOST_COUNTS_AT_ONCE // (grid.columns + 1))
    counts = []
    for first in range(0, blocks.phases, batch):
        shape = grid.columns, min(batch, blocks.phases - first)
        sides = [np.zeros(shape, dtype=np.int32) for _ in runs]
        for side, capacities in zip(runs, sides, strict=True):
            _add_capacities(capacities, side, tables, first, grid.frontage)
        counts.append(_most_in(sides, grid, double=double))
    return np.concatenate(counts)


def stands_out_of_line(runs: Sequence[Ints], blocks: Blocks, *, double: bool) -> int:
    """The most stands if each run had its own cross aisles: a bound for any that line up."""
    sides = [
        np.bincount(side[:, 0], blocks.stands_below(side[:, 2] - side[:, 1]), blocks.grid.columns)
        for side in runs
    ]
    capacities = [side.astype(np.int32).reshape(-1, 1) for side in sides]
    return int(_most_in(capacities, blocks.grid, double=double)[0])


def _most_in(sides: Sequence[Counts], grid: Grid, *, double: bool) -> Counts:
    """A single side serves both facings."""
    return _most_stands(sides[0], sides[-1], grid.depth, grid.aisle, double)


@allocating_kernel
def _add_capacities(
    capacities: Counts, runs: Ints, tables: Counts, first_phase: int, frontage: int
) -> None:
    """A run holds the pattern's stands that lie in it; inside one block they can slide."""
    for run in range(len(runs)):
        column, first, end = runs[run, 0], runs[run, 1], runs[run, 2]
        ended = tables[0][end + first_phase :]
        begun, room = tables[1][first + first_phase :], tables[2][first + first_phase :]
        sliding, counts = (end - first) // frontage, capacities[column]
        for phase in range(len(counts)):
            fixed = ended[phase] - begun[phase]
            counts[phase] += sliding if end - first <= room[phase] else fixed


@allocating_kernel
def _most_stands(left: Counts, right: Counts, depth: int, aisle: int, double: bool) -> Counts:
    columns, phases = left.shape
    best = np.zeros((columns + 1, phases), dtype=np.int32)
    for column in range(columns - 1, -1, -1):
        after = min(columns, column + depth + aisle)
        for phase in range(phases):
            single = max(left[column, phase], right[column, phase]) + best[after, phase]
            best[column, phase] = max(best[column + 1, phase], single)
        if double and column + depth < columns:
            after = min(columns, column + 2 * depth + aisle)
            for phase in range(phases):
                both = left[column, phase] + right[column + depth, phase] + best[after, phase]
                best[column, phase] = max(best[column, phase], both)
    most: Counts = best[0].copy()
    return most
