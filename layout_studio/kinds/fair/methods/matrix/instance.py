"""A fair problem on its grid: what the solving methods work on."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Bools, Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.capacity import column_capacities
from layout_studio.kinds.fair.methods.matrix.free_ground import best_ground, free_grounds
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.raster import rasterise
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
        """values[rows, j]: the stands in a strip of that many rows at column j.

        A double strip with an empty half counts as 0, since it is a single strip.
        """
        left, right = self.capacities[Facing.LEFT], self.capacities[Facing.RIGHT]
        values = np.zeros((3, self.grid.columns), dtype=np.int64)
        values[1] = np.maximum(left, right)
        if self.problem.strips == "double":
            first, second = left[: -self.grid.depth], right[self.grid.depth :]
            values[2, : len(first)] = np.where((first > 0) & (second > 0), first + second, 0)
        return values

    def stands_in(self, strips: Sequence[Strip]) -> int:
        return sum(int(self.values[strip.rows, strip.column]) for strip in strips)

    def pitch(self, rows: int) -> int:
        """The columns from a strip's left edge to the first on which the next may start."""
        return rows * self.grid.depth + self.grid.aisle

    def usable_rows(self, column: int, facing: Facing) -> Bools:
        """The grid rows in which a stand's whole depth is usable from this column."""
        return np.asarray(self.matrices[facing][column : column + self.grid.depth].all(axis=0))
