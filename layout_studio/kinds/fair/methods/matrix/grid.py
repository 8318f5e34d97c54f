"""The grid of cells on which the paper's model lives."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, turned
from layout_studio.core.shapes import Circle
from layout_studio.core.units import round_step
from layout_studio.kinds.fair.problem import FairProblem

# One byte a cell. The side is limited too, since the choice of strips walks every column.
MOST_CELLS = 500_000_000
LONGEST_SIDE = 1_000_000
MOST_STANDS = 500_000

# A length within this share of a cell from a grid line counts as lying on it.
SNAP = 2e-7


@dataclass(frozen=True)
class Grid:
    """Columns cross the strips and rows run along them, in a frame turned by `angle`.

    `origin` is the lower left corner of the areas' bounding box in that frame. `depth`,
    `frontage` and `aisle` are the paper's w, h and a: whole cells, rounded up.
    """

    angle: float
    origin: tuple[float, float]
    cell: float
    columns: int
    rows: int
    depth: int
    frontage: int
    aisle: int
    double: bool  # Whether a strip may be two rows, back to back.

    @classmethod
    def of(cls, problem: FairProblem, angle: float) -> Self:
        """Raises InputError if the grid is too fine to hold."""
        low, high = _turned_bounds(problem, angle)
        _require_holdable(problem, *(high - low).tolist())
        columns, rows = (math.floor(side / problem.cell + SNAP) for side in high - low)
        depth, frontage, aisle = (
            math.ceil(min(length / problem.cell, 2.0 * LONGEST_SIDE) - SNAP)
            for length in (problem.stand.depth, problem.stand.frontage, problem.aisle)
        )
        origin = float(low[0]), float(low[1])
        sizes = max(depth, 1), max(frontage, 1), aisle
        return cls(angle, origin, problem.cell, columns, rows, *sizes, problem.strips == "double")

    def pitch(self, rows: int) -> int:
        """The columns from a strip's left edge to the first on which the next may start."""
        return rows * self.depth + self.aisle

    def to_cells(self, points: ArrayLike) -> Floats:
        """World coordinates as (column, row) coordinates."""
        return (turned(points, -self.angle) - self.origin) / self.cell

    def to_world(self, cells: ArrayLike) -> Floats:
        return turned(np.asarray(cells) * self.cell + self.origin, self.angle)


def _turned_bounds(problem: FairProblem, angle: float) -> tuple[Floats, Floats]:
    extremes = []
    for area in problem.areas:
        if isinstance(area.shape, Circle):
            center, radius = turned([area.shape.center], -angle), area.shape.radius
            extremes += [center - radius, center + radius]
        else:
            extremes.append(turned(area.shape.rings[0], -angle))
    points = np.concatenate(extremes)
    return points.min(axis=0), points.max(axis=0)


def _require_holdable(problem: FairProblem, width: float, height: float) -> None:
    finest = max(math.sqrt(width * height / MOST_CELLS), max(width, height) / LONGEST_SIDE)
    if problem.cell < finest:
        text = problem.length_text
        raise InputError(
            f"The grid is too fine to hold: cells of {text(problem.cell)} on a site of "
            f"{text(width)} by {text(height)}. Use cells of {text(round_step(finest))} or more, "
            "or check the site's units."
        )
