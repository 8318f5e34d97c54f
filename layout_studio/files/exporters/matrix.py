"""The usable ground's matrix M, as an array or as a picture with one pixel to a cell."""

import importlib
import io

import numpy as np

from layout_studio.core.geometry import Bools
from layout_studio.files.exporters.content import ExportContent
from layout_studio.rendering.qt_start import start_qt_without_display


def encode_npy(content: ExportContent) -> bytes:
    """M[row, column], with row 0 at the bottom of the grid."""
    data = io.BytesIO()
    np.save(data, _matrix(content))
    return data.getvalue()


def encode_png(content: ExportContent) -> bytes:
    """White where the ground is usable."""
    pixels = np.ascontiguousarray(_matrix(content)[::-1]) * np.uint8(255)
    start_qt_without_display()
    from PySide6.QtGui import QImage

    from layout_studio.rendering.images import png_bytes

    rows, columns = pixels.shape
    return png_bytes(QImage(pixels.data, columns, rows, columns, QImage.Format.Format_Grayscale8))


def _matrix(content: ExportContent) -> Bools:
    problem, kind = content.scenario.problem.active(), content.kind
    kind.check(problem)
    assert kind.matrix_module is not None
    cells: Bools = importlib.import_module(kind.matrix_module).usable_cells(problem, content.layout)
    return cells
