"""Underlays on the screen."""

import base64
from collections.abc import Sequence
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from layout_studio.core.backdrops import ImageUnderlay, LineUnderlay, Underlay
from layout_studio.core.drawing import Role, Segments
from layout_studio.core.geometry import steps_of
from layout_studio.core.shapes import Bounds
from layout_studio.rendering.images import decoded_image
from layout_studio.rendering.painter import DrawingPainter


class Underlays:
    """Lines become marks, so that tools can snap to them. Pictures are painted apart."""

    def __init__(self, underlays: Sequence[Underlay] = ()) -> None:
        self.source = underlays
        self.marks = [
            _segments(one) for one in underlays if isinstance(one, LineUnderlay) and one.lines
        ]
        self._pictures = [one for one in underlays if isinstance(one, ImageUnderlay)]

    @property
    def picture_bounds(self) -> list[Bounds]:
        return [_bounds(picture) for picture in self._pictures]

    def paint_pictures(self, opacity: float, artist: DrawingPainter) -> None:
        painter, viewport = artist.painter, artist.viewport
        painter.save()
        painter.setOpacity(opacity)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        for picture in self._pictures:
            left, bottom, right, top = _bounds(picture)
            corners = (QPointF(*xy) for xy in viewport.to_screen([(left, top), (right, bottom)]))
            painter.drawImage(QRectF(*corners), _image(picture.data))
        painter.restore()


def _segments(underlay: LineUnderlay) -> Segments:
    return Segments(steps_of(underlay.lines), layer="Underlay", role=Role.UNDERLAY)


def _bounds(picture: ImageUnderlay) -> Bounds:
    (x, y), (width, height) = picture.corner, picture.size
    return x, y, x + width, y + height


@lru_cache(maxsize=4)
def _image(data: str) -> QImage:
    return decoded_image(base64.b64decode(data))
