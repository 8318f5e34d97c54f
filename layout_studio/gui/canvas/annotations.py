"""The marks that tools paint while they work."""

from collections.abc import Iterable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPen

from layout_studio.core.value import Point
from layout_studio.gui.canvas.handles import Handle, Look
from layout_studio.gui.canvas.snapping import Snap
from layout_studio.gui.widgets.numbers import localised
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.viewport import Viewport


def paint_tag(artist: DrawingPainter, near: Point, text: str) -> None:
    """A small label, such as a length, below and to the right of a point of the drawing."""
    painter, view = artist.painter, artist.viewport
    x, y = view.to_screen(near)
    text, metrics = localised(text), painter.fontMetrics()
    width, height = metrics.horizontalAdvance(text) + 12, metrics.height() + 4
    box = QRectF(min(x + 14, view.width - width), min(y + 14, view.height - height), width, height)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(artist.palette.accent))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(artist.palette.paper))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)


def paint_snap(artist: DrawingPainter, snap: Snap) -> None:
    painter = artist.painter
    x, y = artist.viewport.to_screen(snap.point)
    painter.setPen(QPen(QColor(artist.palette.accent), 1.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    if snap.to == "vertex":
        painter.drawRect(QRectF(x - 5, y - 5, 10, 10))
    elif snap.to == "edge":
        corners = (x - 6, y), (x, y - 6), (x + 6, y), (x, y + 6)
        painter.drawPolygon([QPointF(*corner) for corner in corners])
    elif snap.to == "grid":
        painter.drawEllipse(QPointF(x, y), 2, 2)


def handle_position(handle: Handle, viewport: Viewport) -> Point:
    x, y = viewport.to_screen(handle.point) + handle.offset
    return float(x), float(y)


def paint_handles(artist: DrawingPainter, handles: Iterable[Handle], hot: Handle | None) -> None:
    painter, palette = artist.painter, artist.palette
    painter.setPen(QPen(QColor(palette.accent), 1.3))
    for handle in handles:
        x, y = handle_position(handle, artist.viewport)
        painter.setBrush(QColor(palette.accent if handle is hot else palette.paper))
        if handle.look is Look.SIZE:
            painter.drawRect(QRectF(x - 3.5, y - 3.5, 7, 7))
            continue
        if handle.look is Look.TURN:
            painter.drawLine(QPointF(x, y), QPointF(x - handle.offset[0], y - handle.offset[1]))
        radius = {Look.VERTEX: 4, Look.NEW_VERTEX: 2.5, Look.TURN: 5}[handle.look]
        painter.drawEllipse(QPointF(x, y), radius, radius)


def paint_advice(artist: DrawingPainter, text: str) -> None:
    """On a plate of its own, low on the canvas and so clear of the drawing's captions."""
    painter, palette, view = artist.painter, artist.palette, artist.viewport
    flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
    room = QRectF(48, 0.6 * view.height, view.width - 78, 0.4 * view.height)
    plate = painter.boundingRect(room, flags, text).adjusted(-12, -6, 12, 6)
    painter.setPen(QColor(palette.rule))
    painter.setBrush(QColor(palette.panel))
    painter.drawRoundedRect(plate, 6, 6)
    painter.setPen(QColor(palette.ink))
    painter.drawText(room, flags, text)
