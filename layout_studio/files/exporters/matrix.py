"""A fair's matrix M, as an array or as a picture with one pixel to a cell."""

import io

import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Bools
from layout_studio.files.exporters.plan import Plan
from layout_studio.kinds.fair.check import check
from layout_studio.kinds.fair.direction import direction_of
from layout_studio.kinds.fair.matrix.grid import Grid
from layout_studio.kinds.fair.matrix.raster import rasterise
from layout_studio.kinds.fair.matrix.usable import usable_ground
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.rendering.qt_start import start_qt_without_display


def encode_npy(plan: Plan) -> bytes:
    """M[row, column], with row 0 at the bottom of the grid."""
    data = io.BytesIO()
    np.save(data, _matrix(plan))
    return data.getvalue()


def encode_png(plan: Plan) -> bytes:
    """White where the ground is usable."""
    pixels = np.ascontiguousarray(_matrix(plan)[::-1]) * np.uint8(255)
    start_qt_without_display()
    from PySide6.QtGui import QImage

    from layout_studio.rendering.images import png_bytes

    rows, columns = pixels.shape
    return png_bytes(QImage(pixels.data, columns, rows, columns, QImage.Format.Format_Grayscale8))


def _matrix(plan: Plan) -> Bools:
    problem = plan.scenario.problem.active()
    assert isinstance(problem, FairProblem)
    check(problem)
    angle = direction_of(problem, plan.layout)
    matrix = rasterise(usable_ground(problem, angle), Grid.of(problem, angle))
    if not matrix.size:
        raise InputError("The site is smaller than one cell, so its matrix is empty.")
    return matrix.T
