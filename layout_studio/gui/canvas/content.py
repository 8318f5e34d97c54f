"""Keeps the painted drawing, so that hovering and panning need not paint it again."""

import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPixmap

from layout_studio.rendering.viewport import Viewport

_QUICK_SECONDS = 0.008


class ContentCache:
    """While the user pans or zooms, a slow drawing is only shifted and stretched."""

    def __init__(self, paint: Callable[[QPainter, Viewport], None]) -> None:
        self._paint = paint
        self._pixmap = QPixmap()
        self._made_for: Viewport | None = None
        self._covers: Viewport | None = None
        self._slow = False

    def invalidate(self) -> None:
        self._made_for = None

    def paint(self, painter: QPainter, view: Viewport, ratio: float, *, navigating: bool) -> None:
        usable = self._made_for == view or (self._made_for and navigating and self._slow)
        if not usable or self._pixmap.devicePixelRatio() != ratio:
            # After a pan another is likely, so then a slow drawing is painted beyond the edges.
            self._repaint(view, ratio, with_surround=self._slow and self._made_for is not None)
        assert self._covers is not None
        left, _, _, top = self._covers.bounds
        x, y = view.to_screen((left, top))
        stretch = view.scale / self._covers.scale
        size = self._pixmap.deviceIndependentSize() * stretch
        target = QRectF(round(x * ratio) / ratio, round(y * ratio) / ratio, *size.toTuple())
        painter.drawPixmap(target, self._pixmap, QRectF(self._pixmap.rect()))

    def _repaint(self, view: Viewport, ratio: float, *, with_surround: bool) -> None:
        covers = view
        if with_surround:
            width, height = (side + 2 * (side // 2) for side in (view.width, view.height))
            covers = replace(view, width=width, height=height)
        self._pixmap = QPixmap(round(covers.width * ratio), round(covers.height * ratio))
        self._pixmap.setDevicePixelRatio(ratio)
        self._pixmap.fill(Qt.GlobalColor.transparent)
        started = time.perf_counter()
        with QPainter(self._pixmap) as painter:
            self._paint(painter, covers)
        self._slow = time.perf_counter() - started > _QUICK_SECONDS
        self._made_for, self._covers = view, covers
