"""A finer cell, for sizes that would otherwise be rounded up to whole cells."""

import contextlib
import math
from collections.abc import Sequence

import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands

# A cell is split only while solving stays quick enough to follow a drag.
_MOST_PARTS = 20
_MOST_CELLS = 5_000_000
_LONGEST_SIDE = 10_000


def refined(problem: FairProblem, locked: Sequence[Placement]) -> FairProblem:
    """The problem with the largest part of its cell that divides its sizes, if one is affordable.

    At a fixed angle, a part that also puts the locked stands on the grid is preferred.
    """
    with contextlib.suppress(InputError):  # A grid that is too fine already.
        grid = Grid.of(problem, 0.0 if problem.angle == "best" else problem.angle)
        sizes = _sizes(problem)
        corners = _corners(grid, () if problem.angle == "best" else locked)
        for lengths in (np.append(sizes, corners), sizes):
            for parts in range(1, _most_parts(grid) + 1):
                if _are_whole(lengths * parts):
                    return problem.replace(cell=problem.cell / parts) if parts > 1 else problem
    return problem


def is_exact(problem: FairProblem, grid: Grid, locked: Sequence[Placement]) -> bool:
    """Whether the grid loses no room by rounding sizes up, nor beside a locked stand."""
    sizes = _sizes(problem)
    vanishing = (sizes > 0) & (sizes < 0.5)
    return not vanishing.any() and _are_whole(np.append(sizes, _corners(grid, locked)))


def _sizes(problem: FairProblem) -> Floats:
    gaps = [problem.cross_aisles.width] if problem.cross_aisles else []
    lengths = [problem.stand.depth, problem.stand.frontage, problem.aisle, *gaps]
    return np.array([length / problem.cell for length in lengths])


def _corners(grid: Grid, locked: Sequence[Placement]) -> Floats:
    return grid.to_cells(Stands.of(locked).corners)


def _are_whole(cells: Floats) -> bool:
    return bool((np.abs(cells - cells.round()) <= SNAP).all())


def _most_parts(grid: Grid) -> int:
    columns, rows = grid.columns + 1, grid.rows + 1
    by_area = math.isqrt(_MOST_CELLS // (columns * rows))
    return min(_MOST_PARTS, by_area, _LONGEST_SIDE // max(columns, rows))
