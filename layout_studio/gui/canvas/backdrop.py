"""The grid, the rulers and the scale bar."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from layout_studio.core.geometry import Floats
from layout_studio.core.units import Unit, format_length, round_step
from layout_studio.gui.canvas.snapping import grid_step
from layout_studio.gui.widgets.numbers import localised, number_text
from layout_studio.rendering.palette import Palette, mixed
from layout_studio.rendering.viewport import Viewport

RULER = 18


def paint_grid(painter: QPainter, view: Viewport, palette: Palette) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for step, strength in ((grid_step(view.scale), 0.25), (_major_step(view), 0.65)):
        (_, xs), (_, ys) = _ticks(view, step)
        lines = [QLineF(x, 0, x, view.height) for x in xs.tolist()]
        lines += [QLineF(0, y, view.width, y) for y in ys.tolist()]
        painter.setPen(QPen(QColor(mixed(palette.paper, palette.rule, strength)), 0))
        if lines:
            painter.drawLines(lines)


def paint_rulers(painter: QPainter, view: Viewport, palette: Palette, units: Unit | None) -> None:
    """Without units, as in a chart, only the ruler along the top."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    font = QFont(painter.font())
    font.setPixelSize(10)
    painter.setFont(font)
    across, up = _ticks(view, _major_step(view))
    _paint_ruler(painter, palette, (RULER if units else 0, view.width), *across)
    if units:
        painter.save()
        painter.translate(0, view.height)
        painter.rotate(-90)
        _paint_ruler(painter, palette, (0, view.height - RULER), up[0], view.height - up[1])
        painter.restore()
        corner = QRectF(0, 0, RULER, RULER)
        painter.fillRect(corner, QColor(palette.panel))
        painter.drawText(corner, Qt.AlignmentFlag.AlignCenter, units)
        _paint_scale_bar(painter, view, palette, units)
    painter.restore()


def _major_step(view: Viewport) -> float:
    """Far enough apart for the labels, and a multiple of the fine grid."""
    digits = len(f"{max(map(abs, view.bounds)):.0f}")
    step, fine = round_step(max(50, 10 * digits) / view.scale), grid_step(view.scale)
    return step if abs(step / fine - round(step / fine)) < 1e-6 else 2 * step


def _ticks(view: Viewport, step: float) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
    """For x and for y: the values in view, and their places on the screen."""
    left, bottom, right, top = view.bounds
    xs, ys = (
        (math.ceil(low / step) + np.arange(int((high - low) / step) + 1.0)) * step
        for low, high in ((left, right), (bottom, top))
    )
    return (xs, (xs - left) * view.scale), (ys, (top - ys) * view.scale)


def _paint_ruler(
    painter: QPainter, palette: Palette, span: tuple[float, float], values: Floats, places: Floats
) -> None:
    """A number that would be cut off is left out: it would read as another."""
    start, end = span
    painter.fillRect(QRectF(start, 0, end - start, RULER), QColor(palette.panel))
    painter.setPen(QColor(palette.rule))
    painter.drawLine(QLineF(start, RULER, end, RULER))
    painter.setPen(QColor(palette.faint))
    for value, place in zip(values.tolist(), places.tolist(), strict=True):
        painter.drawLine(QLineF(place, RULER - 7, place, RULER))
        text, left = number_text(round(value, 9)), place + 3
        if start <= left <= end - painter.fontMetrics().horizontalAdvance(text):
            painter.drawText(QPointF(left, RULER - 6), text)


def _paint_scale_bar(painter: QPainter, view: Viewport, palette: Palette, units: Unit) -> None:
    length = round_step(50 / view.scale)
    right, y = view.width - 16, view.height - 12
    left = right - length * view.scale
    painter.setPen(QColor(palette.ink))
    corners = (left, y - 4), (left, y), (right, y), (right, y - 4)
    painter.drawPolyline([QPointF(*corner) for corner in corners])
    box = QRectF(left, y - 16, right - left, 14)
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, localised(format_length(length, units)))
