"""Paints drawings with QPainter, for the canvas and for pictures alike."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPolygonF, QTransform

from layout_studio.core.drawing import (
    Disc,
    Drawing,
    Labels,
    Mark,
    Path,
    Rectangles,
    Region,
    Role,
    Segments,
)
from layout_studio.core.geometry import Bools, Floats, turned
from layout_studio.core.ref import Ref
from layout_studio.core.value import Point
from layout_studio.rendering.label_painter import LabelPainter
from layout_studio.rendering.palette import Palette, Style
from layout_studio.rendering.viewport import Viewport

_HATCH_SPACING = 9.0
_WIDEST_PEN = 32_767  # Qt's limit

# Building Qt's rectangles costs more than painting them, so they last as long as their mark.
_Batch = tuple[float, list[int], list[QRectF]]
_batches: WeakKeyDictionary[Rectangles, list[_Batch]] = WeakKeyDictionary()


class DrawingPainter:
    """Coordinates are mapped here in double precision, so that map coordinates stay exact."""

    def __init__(
        self, painter: QPainter, viewport: Viewport, palette: Palette, smallest_text: float = 7.5
    ) -> None:
        self.painter = painter
        self.viewport = viewport
        self.palette = palette
        self._smallest_text = smallest_text
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def paint(
        self, drawing: Drawing, culprits: Collection[Ref] = (), *, clear_areas: bool = False
    ) -> None:
        """With `clear_areas`, what lies below shows through them."""
        for mark in drawing.outlines():
            style = self.palette.style(mark)
            clear = clear_areas and mark.role is Role.AREA
            self.paint_mark(mark, replace(style, opacity=0.3) if clear else style)
        self.restyle(drawing.only(culprits), self.palette.violation)
        letterer = LabelPainter(self.painter, self.viewport, self.palette, self._smallest_text)
        for mark in drawing:
            if isinstance(mark, Labels):
                letterer.paint(mark)

    def restyle(self, drawing: Drawing, style: Style) -> None:
        """Paint a drawing's outlines in one style."""
        for mark in drawing.outlines():
            self.paint_mark(mark, style)

    def write(self, text: str, baseline: Point, size: float, colour: str) -> None:
        font = QFont(self.painter.font())
        font.setPixelSize(round(size))
        self.painter.setFont(font)
        self.painter.setPen(QColor(colour))
        self.painter.drawText(QPointF(*baseline), text)

    def paint_mark(self, mark: Mark, style: Style) -> None:
        if not self.viewport.shows(mark.bounds):
            return
        painter = self.painter
        pen = QPen(QColor(style.stroke), style.width * self.viewport.line_share(mark))
        pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        if style.dashed:
            pen.setDashPattern([5, 4])
        painter.setPen(pen)
        painter.setBrush(
            translucent(style.fill or style.stroke, style.opacity if style.fill else 0)
        )
        match mark:
            case Region():
                self._paint_figure(self._path(mark.rings), style)
            case Disc():
                figure, radius = QPainterPath(), mark.radius * self.viewport.scale
                figure.addEllipse(QPointF(*self.viewport.to_screen(mark.center)), radius, radius)
                self._paint_figure(figure, style)
            case Path():
                painter.drawPolyline(self._polygon(mark.points))
            case Rectangles():
                self._paint_rectangles(mark, style)
            case Segments():
                self._paint_segments(mark)

    def _polygon(self, points: Floats) -> QPolygonF:
        return QPolygonF([QPointF(x, y) for x, y in self.viewport.to_screen(points).tolist()])

    def _path(self, rings: Iterable[Floats]) -> QPainterPath:
        path = QPainterPath()
        for ring in rings:
            path.addPolygon(self._polygon(ring))
            path.closeSubpath()
        return path

    def _paint_figure(self, figure: QPainterPath, style: Style) -> None:
        self.painter.drawPath(figure)
        if style.hatched:
            self._hatch(figure, style)

    def _hatch(self, figure: QPainterPath, style: Style) -> None:
        """Lines, not a brush pattern, which would print as pixels."""
        whole = figure.boundingRect()
        if whole.width() + whole.height() < 2 * _HATCH_SPACING:
            return
        box = whole.intersected(QRectF(0, 0, self.viewport.width, self.viewport.height))
        phase = (box.left() + box.top() - whole.left() - whole.top()) % _HATCH_SPACING
        starts = np.arange(-phase, box.width() + box.height(), _HATCH_SPACING) + box.left()
        self.painter.save()
        self.painter.setClipPath(figure, Qt.ClipOperation.IntersectClip)
        self.painter.setPen(QPen(translucent(style.stroke, 0.5), 0.8))
        top, bottom, run = box.top(), box.bottom(), box.height()
        if len(starts):
            self.painter.drawLines([QLineF(x, top, x - run, bottom) for x in starts.tolist()])
        self.painter.restore()

    def _paint_rectangles(self, mark: Rectangles, style: Style) -> None:
        painter, scale = self.painter, self.viewport.scale
        if style.hatched:
            for corners in mark.corners:
                self._paint_figure(self._path([corners]), style)
            return
        visible = self._visible(mark.centers, mark.sizes.sum(axis=1) / 2)
        origin = self.viewport.to_screen(mark.centers[0])
        pen = painter.pen()
        pen.setWidthF(min(pen.widthF() / scale, _WIDEST_PEN))
        painter.setPen(pen)
        for angle, members, rectangles in _batches_of(mark):
            shown = np.flatnonzero(visible[members]).tolist()
            if shown:
                painter.save()
                frame = QTransform().translate(*origin).scale(scale, -scale).rotate(angle)
                painter.setTransform(frame, True)
                painter.drawRects([rectangles[index] for index in shown])
                painter.restore()

    def _paint_segments(self, mark: Segments) -> None:
        if mark.typical_size * self.viewport.scale < mark.least_length:
            return
        reach = np.abs(mark.ends[:, 0] - mark.ends[:, 1]).sum(axis=1)
        ends = self.viewport.to_screen(mark.ends[self._visible(mark.ends[:, 0], reach)])
        if len(ends):
            self.painter.drawLines([QLineF(*line) for line in ends.reshape(-1, 4).tolist()])

    def _visible(self, centers: Floats, reach: Floats) -> Bools:
        left, bottom, right, top = self.viewport.bounds
        x, y = centers.T
        across: Bools = (x + reach >= left) & (x - reach <= right)
        return across & np.asarray((y + reach >= bottom) & (y - reach <= top), dtype=np.bool_)


Layer = Callable[[DrawingPainter], None]


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def _batches_of(mark: Rectangles) -> list[_Batch]:
    """The rectangles of each direction, level in a frame turned about the first centre."""
    if mark not in _batches:
        batches = []
        headings = (mark.angles % 180).round(9)
        for angle in np.unique(headings).tolist():
            members = np.flatnonzero(headings == angle)
            centers = turned(mark.centers[members] - mark.centers[0], -angle)
            boxes = np.hstack([centers - mark.sizes[members] / 2, mark.sizes[members]])
            batches.append((angle, members.tolist(), [QRectF(*box) for box in boxes.tolist()]))
        _batches[mark] = batches
    return _batches[mark]
