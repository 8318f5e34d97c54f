"""Paints the labels that fit their room and overlap no other."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter

from layout_studio.core.drawing import Labels, Role
from layout_studio.rendering.lettering import fitted_text, legible, lettering_of
from layout_studio.rendering.palette import Palette
from layout_studio.rendering.viewport import Viewport

_USUAL_SIZE = 12
_CELL = 2  # Points per cell of the map of what is already written on.
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


class LabelPainter:
    def __init__(
        self, painter: QPainter, viewport: Viewport, palette: Palette, smallest: float
    ) -> None:
        self._painter = painter
        self._viewport = viewport
        self._palette = palette
        self._smallest = smallest
        shape = int(viewport.height / _CELL) + 1, int(viewport.width / _CELL) + 1
        self._taken = np.zeros(shape, dtype=np.bool_)

    def paint(self, labels: Labels) -> None:
        view, painter = self._viewport, self._painter
        labels = legible(labels, view.scale, self._smallest)
        lettering = lettering_of(labels)
        if lettering.largest * view.scale < self._smallest:
            return
        sizes, turned = fitted_text(labels, view.scale, _USUAL_SIZE)
        centers = view.to_screen(labels.centers)
        on_view = ((centers > 0) & (centers < (view.width, view.height))).all(axis=1)
        ink = QColor(self._palette.faint if labels.role is Role.GUIDE else self._palette.ink)
        font = QFont(painter.font())
        for index in np.flatnonzero(on_view & (sizes >= self._smallest)).tolist():
            size = round(sizes[index])
            extent = lettering.boxes[index, :: -1 if turned[index] else 1] * size
            box = QRectF(*(centers[index] - extent / 2), *extent)
            if not self._claim(box):
                continue
            if labels.backed or labels.role is Role.ZONE:  # Hatching would cross the letters.
                backing = QColor(self._palette.style(labels).fill or self._palette.paper)
                painter.fillRect(box, backing)
            font.setPixelSize(size)
            painter.setFont(font)
            painter.setPen(ink)
            if turned[index]:
                self._write_upright(box, labels.texts[index])
            else:
                painter.drawText(box, _CENTRED, labels.texts[index])

    def _write_upright(self, box: QRectF, text: str) -> None:
        self._painter.save()
        self._painter.translate(box.center())
        self._painter.rotate(-90)
        self._painter.drawText(QRectF(-1, -1, 2, 2), _CENTRED, text)
        self._painter.restore()

    def _claim(self, box: QRectF) -> bool:
        rows = slice(max(0, int(box.top() / _CELL) + 1), int(box.bottom() / _CELL))
        columns = slice(max(0, int(box.left() / _CELL) + 1), int(box.right() / _CELL))
        if self._taken[rows, columns].any():
            return False
        self._taken[rows, columns] = True
        return True
