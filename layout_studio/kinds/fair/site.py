"""A fair problem on its grid: what the solving methods work on."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Geometry, Ints, direction
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.capacity import column_capacities
from layout_studio.kinds.fair.grid import Grid
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.raster import rasterise
from layout_studio.kinds.fair.stands import Stands
from layout_studio.kinds.fair.usable import usable_ground


class Facing(IntEnum):
    """The side of the grid to which a row of stands opens."""

    LEFT = -1
    RIGHT = 1


class Strip(NamedTuple):
    """One row of stands, or two back to back, with its left edge on `column`."""

    column: int
    rows: int


@dataclass(frozen=True, eq=False)
class Site:
    """The matrix M and the values v_j.

    There is one of each per facing, because a new stand may back onto a locked one but not
    face it. Without locked stands the two are the same.
    """

    problem: FairProblem
    grid: Grid
    matrices: dict[Facing, Bools]
    capacities: dict[Facing, Ints]

    @classmethod
    def of(cls, problem: FairProblem, angle: float, locked: Sequence[Placement] = ()) -> Self:
        grid = Grid.of(problem, angle)
        ground = usable_ground(problem, angle)

        def scan(usable: Geometry) -> tuple[Bools, Ints]:
            matrix = rasterise(usable, grid)
            return matrix, column_capacities(matrix, grid.depth, grid.frontage)

        if locked:
            stands = Stands.of(locked)
            scans = {f: scan(ground - _taken_by(stands, problem, angle, f)) for f in Facing}
        else:
            scans = dict.fromkeys(Facing, scan(ground))
        matrices = {facing: matrix for facing, (matrix, _) in scans.items()}
        return cls(problem, grid, matrices, {facing: v for facing, (_, v) in scans.items()})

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


def _taken_by(locked: Stands, problem: FairProblem, angle: float, facing: Facing) -> Geometry:
    """Where a new stand would touch a locked one, stand in its aisle, or have it in its own."""
    single = problem.strips == "single"
    step = direction(angle) * problem.aisle
    ends = [locked.corners - step * side for side in (Facing if single else (facing, 0))]
    taken = list(shapely.convex_hull(shapely.linestrings(np.concatenate(ends, axis=1))))
    if problem.aisle > 0:
        for behind in (False, True) if single else (False,):
            taken.extend(shapely.polygons(locked.aisles(problem.aisle, behind=behind).corners))
    return shapely.union_all(taken)
