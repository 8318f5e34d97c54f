"""`counting` for every phase of the cross aisles at once, which is too much work for NumPy."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.runs import Runs
from layout_studio.solving.compiled import kernel

# 32 bits, so that the loops over phases use the processor's vectors well.
Counts = NDArray[np.int32]

_MOST_COUNTS_AT_ONCE = 2_000_000  # Limits the memory.


class _Pattern(NamedTuple):
    """For each place: the stands that have ended and begun by then, and the block's rows left."""

    ended: Counts
    begun: Counts
    room: Counts


def count_phases(runs: Sequence[Runs], blocks: Blocks) -> Ints:
    grid = blocks.grid
    places = np.arange(grid.rows + blocks.phases)
    ended, begun = blocks.stands_below(places), blocks.stands_below(places + grid.frontage - 1)
    tables = np.array([ended, begun, blocks.length - places % blocks.period], dtype=np.int32)
    batch = max(1, _MOST_COUNTS_AT_ONCE // (grid.columns + 1))
    counts = np.zeros(blocks.phases, dtype=np.int64)
    for first in range(0, blocks.phases, batch):
        shape = grid.columns + 1, min(batch, blocks.phases - first)
        best, *sides = np.zeros((1 + len(runs), *shape), dtype=np.int32)
        for side, capacities in zip(runs, sides, strict=True):
            _add_capacities(capacities, side, _Pattern(*tables[:, first:]), grid.frontage)
        _fill_best(best, sides[0], sides[-1], grid.depth, grid.aisle, grid.double)
        counts[first : first + batch] = best[0]
    return counts


@kernel
def _add_capacities(capacities: Counts, runs: Runs, pattern: _Pattern, frontage: int) -> None:
    """A run holds the pattern's stands that lie in it; inside one block they can slide."""
    for run in range(len(runs.column)):
        first, end = runs.first[run], runs.end[run]
        ended, begun, room = pattern.ended[end:], pattern.begun[first:], pattern.room[first:]
        sliding, counts = (end - first) // frontage, capacities[runs.column[run]]
        for phase in range(len(counts)):
            fixed = ended[phase] - begun[phase]
            counts[phase] += sliding if end - first <= room[phase] else fixed


@kernel
def _fill_best(
    best: Counts, left: Counts, right: Counts, depth: int, aisle: int, double: bool
) -> None:
    """As `best_totals`. All arrays are indexed [column, phase]."""
    columns, phases = len(best) - 1, best.shape[1]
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
