"""What can be shown over a fair: the matrix M with v_j, the walkable floor, the ways out."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtGui import QImage, QTransform

from layout_studio.core.drawing import Drawing, Region, Role
from layout_studio.core.errors import LayoutStudioError
from layout_studio.core.geometry import Bools, Floats, Ints, rings_of
from layout_studio.core.layout import Layout
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.kinds.fair.drawing.routes import route_marks
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.instance import Facing, Instance
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.check import check
from layout_studio.kinds.fair.problem.direction import direction_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation
from layout_studio.kinds.fair.scoring.walking import walkable_floor
from layout_studio.rendering.painter import DrawingPainter, Layer, translucent
from layout_studio.rendering.palette import Style

_PROFILE_HEIGHT = 40  # Screen points
_PROFILE_GAP = 6

# Does the slow work, off the window's thread. The layers that it returns only paint.
Preparer = Callable[[FairProblem, Layout], list[Layer]]


class Overlay(QObject):
    """Prepares its layers in the background, one task at a time, and then repaints the canvas.

    Until then the last ones stay, so that it does not flicker during a drag.
    """

    def __init__(self, canvas: Canvas, prepare: Preparer) -> None:
        super().__init__(canvas)
        self._canvas, self._prepare, self._runner = canvas, prepare, Runner(self)
        self._shown = False
        self._layers: list[Layer] = []
        self._prepared_for: Analysis | None = None
        canvas.document.replaced.connect(self._forget)

    def show(self, shown: bool) -> None:
        self._shown = shown
        self._forget()
        self._canvas.repaint_content()

    def layers(self, analysis: Analysis) -> list[Layer]:
        if self._shown and analysis is not self._prepared_for and not self._runner.busy:
            done = partial(self._take, analysis)
            self._runner.start(Task(lambda _: self._work(analysis), done, partial(_fail, done)))
        return self._layers

    def _work(self, analysis: Analysis) -> list[Layer]:
        assert isinstance(analysis.problem, FairProblem)
        return self._prepare(analysis.problem, analysis.layout or Layout())

    def _take(self, analysis: Analysis, layers: list[Layer]) -> None:
        """An outdated result is dropped, and the repaint starts the next task."""
        if self._shown and analysis is self._canvas.document.analysis:
            self._layers, self._prepared_for = layers, analysis
        self._canvas.repaint_content()

    def _forget(self) -> None:
        self._layers, self._prepared_for = [], None


def _fail(done: Callable[[list[Layer]], None], error: Exception) -> None:
    done([])
    if not isinstance(error, LayoutStudioError):  # The list of problems explains those.
        raise error


def floor_layers(problem: FairProblem, layout: Layout) -> list[Layer]:
    rings = rings_of(walkable_floor(problem, layout))
    return [partial(_paint_region, rings, 0.8)] if rings else []


def escape_layers(problem: FairProblem, layout: Layout) -> list[Layer]:
    """Each stand's way out, the longest one heavier, and the dead ends."""
    drawing = Drawing(list(route_marks(Evaluation(problem, layout))))
    return [partial(DrawingPainter.paint, drawing=drawing)] if drawing.marks else []


def matrix_layers(problem: FairProblem, layout: Layout) -> list[Layer]:
    check(problem.active())
    instance = Instance.of(problem.active(), direction_of(problem, layout))
    return [
        partial(_paint_cells, instance.grid, instance.matrices[Facing.LEFT]),
        partial(_paint_profile, instance.grid, instance.values[1]),
    ]


def _paint_region(rings: Sequence[Floats], width: float, artist: DrawingPainter) -> None:
    colour = artist.palette.success
    artist.paint_mark(Region(rings, layer="", role=Role.GUIDE), Style(colour, width, colour, 0.3))


def _paint_cells(grid: Grid, matrix: Bools, artist: DrawingPainter) -> None:
    """Only the cells in view, and no more of them than there are points on the screen."""
    painter, viewport = artist.painter, artist.viewport
    left, bottom, right, top = viewport.bounds
    seen = grid.to_cells([(left, bottom), (right, bottom), (right, top), (left, top)])
    first = np.clip(np.floor(seen.min(axis=0)), 0, (grid.columns, grid.rows)).astype(int).tolist()
    end = np.clip(np.ceil(seen.max(axis=0)), 0, (grid.columns, grid.rows)).astype(int).tolist()
    stride = max(1, int(1 / (grid.cell * viewport.scale)))
    cells = matrix[first[0] : end[0] : stride, first[1] : end[1] : stride].T
    if not cells.size:
        return
    usable = translucent(artist.palette.success, 0.35).rgba()
    pixels = np.ascontiguousarray(np.where(cells, np.uint32(usable), np.uint32(0)))
    height, width = pixels.shape
    image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32)
    size = stride * grid.cell * viewport.scale
    corner = viewport.to_screen(grid.to_world(first))
    painter.save()
    painter.setTransform(
        QTransform().translate(*corner).scale(size, -size).rotate(grid.angle), True
    )
    painter.drawImage(QRectF(0, 0, width, height), image)
    painter.restore()


def _paint_profile(grid: Grid, values: Ints, artist: DrawingPainter) -> None:
    if not values.any():
        return
    cells_per_point = 1 / (grid.cell * artist.viewport.scale)
    steps = np.flatnonzero(np.diff(values, prepend=0, append=0))
    levels = np.append(values, 0)[steps] / values.max() * _PROFILE_HEIGHT
    depths = _PROFILE_GAP + np.column_stack([np.roll(levels, 1), levels]).ravel()
    outline = grid.to_world(np.column_stack([steps.repeat(2), -depths * cells_per_point]))
    _paint_region([outline], 1, artist)
    below = -(_PROFILE_GAP + _PROFILE_HEIGHT + 14) * cells_per_point
    corner = QPointF(*artist.viewport.to_screen(grid.to_world((0, below))))
    text = f"Stands in a row that starts here: up to {values.max():,}"
    artist.write(text, (corner.x(), corner.y()), 11, artist.palette.success)
