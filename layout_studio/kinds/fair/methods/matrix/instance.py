"""A fair problem on its grid: what the solving methods work on."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Bools, Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.counting import strip_values
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.ground import best_ground, free_grounds
from layout_studio.kinds.fair.methods.matrix.raster import column_capacities, rasterise
from layout_studio.kinds.fair.problem import FairProblem


class Facing(IntEnum):
    """The side of the grid to which a row of stands opens."""

    LEFT = -1
    RIGHT = 1


class Strip(NamedTuple):
    """One row of stands, or two back to back, with its left edge on `column`."""

    column: int
    rows: int


@dataclass(frozen=True, eq=False)
class Instance:
    """The matrix M and the values v_j.

    There is one of each per facing, because a new stand may back onto a locked one but not
    face it. Without locked stands the two are the same. Cross aisles are cleared from M.
    """

    problem: FairProblem
    grid: Grid
    matrices: dict[Facing, Bools]
    capacities: dict[Facing, Ints]

    @classmethod
    def of(cls, problem: FairProblem, angle: float, locked: Sequence[Placement] = ()) -> Self:
        grid = Grid.of(problem, angle)
        if problem.cross_aisles:
            grounds, open_rows, _ = best_ground(problem, grid, locked)
            matrices = [rasterise(ground, grid) & open_rows for ground in grounds]
        else:
            matrices = [rasterise(ground, grid) for ground in free_grounds(problem, angle, locked)]
        capacities = [column_capacities(matrix, grid.depth, grid.frontage) for matrix in matrices]
        return cls(
            problem,
            grid,
            {Facing.LEFT: matrices[0], Facing.RIGHT: matrices[-1]},
            {Facing.LEFT: capacities[0], Facing.RIGHT: capacities[-1]},
        )

    @cached_property
    def values(self) -> Ints:
        """See `strip_values`."""
        return strip_values(self.capacities[Facing.LEFT], self.capacities[Facing.RIGHT], self.grid)

    def stands_in(self, strips: Sequence[Strip]) -> int:
        return sum(int(self.values[strip.rows, strip.column]) for strip in strips)

    def runs(self, column: int, facing: Facing) -> Ints:
        """The stretches (first row, one past the last) that hold a stand from this column."""
        usable = self.matrices[facing][column : column + self.grid.depth].all(axis=0)
        padded = np.concatenate([[False], usable, [False]])
        runs = np.flatnonzero(padded[1:] != padded[:-1]).reshape(-1, 2)
        long_enough: Ints = runs[runs[:, 1] - runs[:, 0] >= self.grid.frontage]
        return long_enough
