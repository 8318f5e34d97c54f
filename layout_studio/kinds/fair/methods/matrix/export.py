"""The matrix M, for export."""

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Bools
from layout_studio.core.layout import Layout
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.ground import usable_ground
from layout_studio.kinds.fair.methods.matrix.raster import rasterise
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.direction import direction_of


def usable_cells(problem: FairProblem, layout: Layout) -> Bools:
    angle = direction_of(problem, layout)
    matrix = rasterise(usable_ground(problem, angle), Grid.of(problem, angle))
    if not matrix.size:
        raise InputError("The site is smaller than one cell, so its matrix is empty.")
    return matrix.T
