"""Cross aisles as a pattern on the grid's rows, which lines them up from strip to strip."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Bools, Ints
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands


@dataclass(frozen=True)
class Blocks:
    """Room for `every` stands, then `gap` cells, over and over.

    The pattern's phase is the place in it of the grid's first row.
    """

    grid: Grid
    every: int
    gap: int

    @classmethod
    def of(cls, problem: FairProblem, grid: Grid) -> Self:
        """Where no cross aisle is needed, one block spans the site."""
        rule, spanning = problem.cross_aisles, grid.rows // grid.frontage + 1
        if rule is None or rule.every >= spanning:
            return cls(grid, spanning, 0)
        gap = math.ceil(min(rule.width / grid.cell, grid.rows) - SNAP)
        return cls(grid, rule.every, max(gap, 1))

    @property
    def length(self) -> int:
        return self.every * self.grid.frontage

    @property
    def period(self) -> int:
        return self.length + self.gap

    @property
    def phases(self) -> int:
        return self.period if self.gap else 1

    def open_rows(self, phase: int) -> Bools:
        return (np.arange(self.grid.rows) + phase) % self.period < self.length

    def stands_below(self, places: Ints) -> Ints:
        """How many of the pattern's stands end at or before each place in it."""
        blocks, rest = np.divmod(places, self.period)
        stands: Ints = blocks * self.every + np.minimum(rest // self.grid.frontage, self.every)
        return stands

    def phases_around(self, stands: Stands, most: int) -> Bools:
        """The phases at which these stands lie in blocks that cannot hold more than `most`."""
        fitting = np.ones(self.phases, dtype=np.bool_)
        # Locked stands may be packed closer than whole cells, and so leave room for one more.
        if (stands.sizes[:, 1] / self.grid.cell * (most + 1) <= self.length + SNAP).any():
            return ~fitting
        rows = self.grid.to_cells(stands.corners)[:, :, 1]
        spans = np.column_stack([np.floor(rows.min(1) + SNAP), np.ceil(rows.max(1) - SNAP)])
        for first, end in np.unique(spans, axis=0):
            places = (first + np.arange(self.phases)) % self.period if self.gap else first
            fitting &= (places >= 0) & (places + end - first <= self.length)
        return fitting
