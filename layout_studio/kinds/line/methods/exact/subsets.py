"""Proofs by ever finer subset tables.

Tables are filled from the right and from the left in turn. Two in a row bound the whole cost of the
layouts that begin with a set, so sets that cannot beat the best layout are dropped. The memory that
this frees pays for a finer grid. After each table from the right, a tree search tries to finish.
If too many sets are left for a finer grid, the line is cut down to where better layouts can lie.
"""

import itertools
import math

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.kinds.line.methods.exact import tuning
from layout_studio.kinds.line.methods.exact.subset_table import (
    DROPPED,
    Table,
    empty_table,
    fill,
    useful_room,
)
from layout_studio.kinds.line.methods.exact.subset_tree import (
    EXHAUSTED,
    centers_of,
    descend,
    new_tree,
)
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.relaxation import Relaxation, clipped, mirrored, relax
from layout_studio.solving.run import Run

_NO_TABLE = Table(np.empty(0, dtype=np.int32), np.empty((0, 0)), 0.0, 0.0)


def prove_by_subsets(instance: Instance, run: Run) -> None:
    """Solve the relaxation. Its optimum is the problem's, or with gaps of single pairs a bound."""
    proof = _Proof(instance, run)
    if proof.line.starts.size:
        proof.complete()
    if proof.best == math.inf and (proof.finished or not proof.line.starts.size):
        raise NoLayoutError(
            "The objects cannot be shared out among the free stretches of the line: "
            "every way of doing so overfills one. Lengthen the line, or move a zone or a lock."
        )


class _Proof:
    """Costs here leave out the instance's fixed cost."""

    def __init__(self, instance: Instance, run: Run) -> None:
        self.instance, self.run = instance, run
        self.line = relax(instance)
        self.finished = False
        self._found = math.inf
        self._sets = 1 << len(instance)

    @property
    def best(self) -> float:
        known = math.inf if self.run.objective is None else self.run.objective
        return min(self._found, known - self.instance.fixed_cost)

    @property
    def _limit(self) -> float:
        """What a layout must cost less than to count as better."""
        return self.instance.cutoff(self.best) if self.best > 0 else -math.inf

    def complete(self) -> None:
        table = self._next_table(self.line, _NO_TABLE)
        while not self._search(table, tuning.SHORT_SEARCH):
            sets, points = float(self._sets), table.costs.shape[1]
            opposite = self._next_table(mirrored(self.line), table)
            crowded = (2 * opposite.costs.shape[1] - 1) * self._sets > tuning.TABLE_ENTRIES
            if crowded and self._shorten_line(table, opposite):
                opposite, sets = _NO_TABLE, math.inf
                self._sets = 1 << len(self.instance)
            del table  # Only two tables fit in memory.
            table = self._next_table(self.line, opposite)
            del opposite
            if table.costs.shape[1] == points and self._sets > tuning.STALLED * sets:
                steps = self.run.options.steps
                self._search(table, None if steps is None else max(steps, tuning.LONG_SEARCH))
                return

    def _shorten_line(self, table: Table, opposite: Table) -> bool:
        """Cut off the ends that no better layout uses, if that makes the grid much finer."""
        points = table.costs.shape[1]
        room = points == opposite.costs.shape[1] and useful_room(table, opposite, self._limit)
        least, most = room or (0, 0)
        if not 0 < most - least < tuning.WORTH_CLIPPING * (points - 1) * table.step:
            return False
        start, end = table.origin + least, table.origin + most + self.line.lengths.sum()
        self.line = clipped(self.line, start, end)
        return True

    def _next_table(self, line: Relaxation, opposite: Table) -> Table:
        cells = max(1, opposite.costs.shape[1] - 1)
        most = min(tuning.MOST_CELLS, max(tuning.FIRST_CELLS, tuning.CELL_GROWTH * cells))
        while cells < most and (2 * cells + 1) * self._sets <= tuning.TABLE_ENTRIES:
            cells *= 2
        table = empty_table(line, self._sets, cells)
        placed, used = len(table.rows) - 1, 0
        while placed >= 0:
            self.run.checkpoint()
            placed, used = fill(line, table, opposite, placed, used, self._limit)
        self._sets = used
        self._prove(math.inf if table.rows[0] == DROPPED else table.costs[table.rows[0], 0])
        return table

    def _search(self, table: Table, slices: int | None) -> bool:
        """Whether the whole tree was searched."""
        tree, depth = new_tree(self.line), 0
        for _ in itertools.islice(itertools.count(), slices):
            self.run.checkpoint()
            depth = descend(self.line, table, tree, depth, self._limit)
            if depth == len(self.instance):
                centers = centers_of(self.line, tree)
                cost = self.instance.cost(centers) - self.instance.fixed_cost
                self._found = min(self._found, cost)
                # Gaps of single pairs are relaxed here, and left to the score.
                relaxed = bool(self.instance.problem.gaps)
                self.run.offer(self.instance.placements(centers), tentative=relaxed)
                depth -= 1
            elif depth == EXHAUSTED:
                self.finished = True
                self._prove(math.inf)
                break
        return self.finished

    def _prove(self, bound: float) -> None:
        """`bound` holds for the layouts that are better than the best known."""
        if (least := min(bound, self.best)) < math.inf:
            self.instance.prove(self.run, float(least) + self.instance.fixed_cost)
