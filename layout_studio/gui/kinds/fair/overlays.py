"""What can be shown over a fair: the matrix M with v_j along its edge, and the walkable floor."""

from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter, QTransform

from layout_studio.core.drawing import Region, Role
from layout_studio.core.errors import LayoutStudioError
from layout_studio.core.geometry import rings_of
from layout_studio.core.layout import Layout
from layout_studio.gui.widgets.theme import theme
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.check import check
from layout_studio.kinds.fair.problem.direction import direction_of
from layout_studio.kinds.fair.scoring.walking import walkable_floor
from layout_studio.rendering.painter import DrawingPainter, translucent
from layout_studio.rendering.palette import Style
from layout_studio.rendering.viewport import Viewport

if TYPE_CHECKING:
    from layout_studio.kinds.fair.methods.matrix.instance import Instance

_PROFILE_HEIGHT = 40  # Screen points
_PROFILE_GAP = 6


Overlay = Callable[[FairProblem, Layout | None, DrawingPainter], None]


def paint_floor(problem: FairProblem, layout: Layout | None, artist: DrawingPainter) -> None:
    if rings := rings_of(walkable_floor(problem, layout or Layout())):
        colour = artist.palette.success
        artist.paint_mark(Region(rings, layer="", role=Role.GUIDE), Style(colour, 0.8, colour, 0.3))


def paint_matrix(problem: FairProblem, layout: Layout | None, artist: DrawingPainter) -> None:
    try:
        site = _site_of(problem.active(), direction_of(problem, layout))
    except LayoutStudioError:
        return  # The list of problems says why there is no matrix.
    if site.grid.columns and site.grid.rows:
        _paint_cells(artist.painter, artist.viewport, site)
        _paint_profile(artist, site)


@lru_cache(maxsize=1)
def _site_of(problem: FairProblem, angle: float) -> "Instance":
    from layout_studio.kinds.fair.methods.matrix.instance import Instance  # It loads Numba.

    check(problem)
    return Instance.of(problem, angle)


def _paint_cells(painter: QPainter, viewport: Viewport, site: "Instance") -> None:
    """Only the cells in view, and no more of them than there are points on the screen."""
    grid = site.grid
    left, bottom, right, top = viewport.bounds
    seen = grid.to_cells([(left, bottom), (right, bottom), (right, top), (left, top)])
    first = np.clip(np.floor(seen.min(axis=0)), 0, (grid.columns, grid.rows)).astype(int).tolist()
    end = np.clip(np.ceil(seen.max(axis=0)), 0, (grid.columns, grid.rows)).astype(int).tolist()
    stride = max(1, int(1 / (grid.cell * viewport.scale)))
    matrix = next(iter(site.matrices.values()))
    cells = matrix[first[0] : end[0] : stride, first[1] : end[1] : stride].T
    if not cells.size:
        return
    usable = translucent(theme().palette.success, 0.35).rgba()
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


def _paint_profile(artist: DrawingPainter, site: "Instance") -> None:
    grid, values = site.grid, site.values[1]
    if not values.any():
        return
    cells_per_point = 1 / (grid.cell * artist.viewport.scale)
    steps = np.flatnonzero(np.diff(values, prepend=0, append=0))
    levels = np.append(values, 0)[steps] / values.max() * _PROFILE_HEIGHT
    depths = _PROFILE_GAP + np.column_stack([np.roll(levels, 1), levels]).ravel()
    outline = grid.to_world(np.column_stack([steps.repeat(2), -depths * cells_per_point]))
    colour = artist.palette.success
    artist.paint_mark(Region([outline], layer="", role=Role.GUIDE), Style(colour, 1, colour, 0.3))
    below = -(_PROFILE_GAP + _PROFILE_HEIGHT + 14) * cells_per_point
    corner = QPointF(*artist.viewport.to_screen(grid.to_world((0, below))))
    text = f"Stands in a row that starts here: up to {values.max():,}"
    artist.write(text, (corner.x(), corner.y()), 11, colour)
