"""Paints the drawing on a thread of its own and keeps the picture, so the window never waits."""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QWidget

from layout_studio.rendering.viewport import Viewport

# Paints a moment of the drawing. It runs off the window's thread, so it must touch no widget.
Content = Callable[[QPainter, Viewport], None]


_QUICK_SECONDS = 0.008
_painter = ThreadPoolExecutor(1, "painter")


class Order(NamedTuple):
    edition: int
    view: Viewport
    ratio: float


class Picture(NamedTuple):
    order: Order
    covers: Viewport
    image: QImage
    slow: bool

    def show(self, painter: QPainter, view: Viewport) -> None:
        """Shifted and stretched, if the view has moved on."""
        (left, _, _, top), ratio = self.covers.bounds, self.order.ratio
        x, y = (round(at * ratio) / ratio for at in view.to_screen((left, top)))
        size = self.image.deviceIndependentSize() * (view.scale / self.covers.scale)
        painter.drawImage(QRectF(x, y, *size.toTuple()), self.image)


class ContentCache:
    def __init__(self, widget: QWidget, content: Callable[[], Content]) -> None:
        self._widget, self._content = widget, content
        self._edition = 0
        self._picture: Picture | None = None
        self._coming: Future[Picture] | None = None
        self._watch = QTimer(widget, interval=4)
        self._watch.timeout.connect(self._show_when_ready)

    @property
    def up_to_date(self) -> bool:
        return self._picture is not None and self._picture.order.edition == self._edition

    def invalidate(self) -> None:
        self._edition += 1

    def forget(self) -> None:
        """Better no picture for a moment than one of something else."""
        self.invalidate()
        if self._coming:
            self._coming.cancel()
        self._picture = self._coming = None
        self._watch.stop()

    def picture(self, view: Viewport, *, navigating: bool) -> Picture | None:
        """The latest one. If a better one is on its way, the widget is updated when it comes."""
        self._collect()
        order, last = Order(self._edition, view, self._widget.devicePixelRatioF()), self._picture
        only_moved = bool(last and last.slow and self.up_to_date)
        if not (self._coming or (last and last.order == order) or (only_moved and navigating)):
            # After a pan another is likely, so then a slow drawing is painted beyond the edges.
            self._coming = _painter.submit(_painted, self._content(), order, only_moved)
            self._watch.start()
            if not (last and last.slow):
                wait([self._coming], _QUICK_SECONDS)
                self._collect()
        return self._picture

    def _collect(self) -> None:
        if self._coming and self._coming.done():
            done, self._coming = self._coming, None
            self._watch.stop()
            self._picture = done.result()

    def _show_when_ready(self) -> None:
        if self._coming and self._coming.done():
            self._watch.stop()
            self._widget.update()


def _painted(content: Content, order: Order, with_surround: bool) -> Picture:
    _, covers, ratio = order
    if with_surround:
        width, height = (side + 2 * (side // 2) for side in (covers.width, covers.height))
        covers = replace(covers, width=width, height=height)
    size = round(covers.width * ratio), round(covers.height * ratio)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    started = time.perf_counter()
    with QPainter(image) as painter:
        content(painter, covers)
    return Picture(order, covers, image, time.perf_counter() - started > _QUICK_SECONDS)
