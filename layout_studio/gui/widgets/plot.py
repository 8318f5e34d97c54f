"""A small plot in the theme's colours, of which one point can be chosen by mouse or keyboard."""

import html
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from layout_studio.gui.widgets.builders import filled, label
from layout_studio.gui.widgets.numbers import number_text
from layout_studio.gui.widgets.theme import theme

_REACH_PIXELS = 24
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_CHOOSING_KEYS = Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space


class Plot(QWidget):
    """pyqtgraph only draws it. It loads with the first plot."""

    point_chosen = Signal(int)

    def __init__(self, x_title: str, y_title: str) -> None:
        import pyqtgraph

        super().__init__()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._points: list[QPointF] = []
        self._marked: int | None = None
        self._graph: Any = pyqtgraph
        self._widget: Any = pyqtgraph.PlotWidget(enableMenu=False)
        self._widget.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._widget.setBackground(None)
        self._curve = self._widget.plot(antialias=True)
        self._ring = pyqtgraph.ScatterPlotItem(size=14, brush=None)
        self._widget.addItem(self._ring, ignoreBounds=True)
        self.reading = label()
        self.reading.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.set_titles(x_title, y_title)
        for side in ("bottom", "left"):
            self._widget.getAxis(side).tickStrings = _tick_texts
        filled(QVBoxLayout(self), self.reading, self._widget)
        theme().changed.connect(self._recolour)
        self._recolour()

    def set_titles(self, x_title: str, y_title: str) -> None:
        self._titles = x_title, y_title
        for side, title in (("bottom", x_title), ("left", y_title)):
            axis = self._widget.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setLabel(html.escape(title) or None)

    def show_points(self, x: Sequence[float], y: Sequence[float]) -> None:
        accent = theme().palette.accent
        size = 8 if len(x) < 60 else 4
        self._points = [QPointF(*point) for point in zip(x, y, strict=True)]
        self._curve.setData(x, y, symbol="o", symbolSize=size, symbolBrush=accent, symbolPen=None)
        if self._points:  # Left to itself, pyqtgraph keeps the old range until it next paints.
            self._widget.setRange(xRange=(min(x), max(x)), yRange=(min(y), max(y)))
        self._mark(None)

    def position_of(self, index: int) -> QPoint:
        in_scene = self._widget.getViewBox().mapViewToScene(self._points[index])
        place: QPoint = self._widget.viewport().mapTo(self, self._widget.mapFromScene(in_scene))
        return place

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._mark(self._nearest(event.position().toPoint()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._mark(self._nearest(event.position().toPoint()))
        if self._marked is not None and event.button() == Qt.MouseButton.LeftButton:
            self.point_chosen.emit(self._marked)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Its first click has chosen the point already."""

    def leaveEvent(self, event: QEvent) -> None:
        self._mark(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _STEPS and self._points:
            start = min(0, -_STEPS[key]) if self._marked is None else self._marked
            self._mark((start + _STEPS[key]) % len(self._points))
        elif key in _CHOOSING_KEYS and self._marked is not None:
            self.point_chosen.emit(self._marked)
        else:
            super().keyPressEvent(event)

    def _nearest(self, place: QPoint) -> int | None:
        away = [(self.position_of(at) - place).manhattanLength() for at in range(len(self._points))]
        return away.index(min(away)) if away and min(away) <= _REACH_PIXELS else None

    def _mark(self, index: int | None) -> None:
        self._marked = index
        values = () if index is None else (self._points[index].x(), self._points[index].y())
        self._ring.setData(values[:1], values[1:])
        named = zip(self._titles, _tick_texts(values), strict=False)
        self.reading.setText("    ".join(f"{title}: {text}" for title, text in named))

    def _recolour(self) -> None:
        palette = theme().palette
        self._curve.setPen(self._graph.mkPen(palette.accent, width=2))
        self._ring.setPen(self._graph.mkPen(palette.accent, width=2))
        for side in ("bottom", "left"):
            self._widget.getAxis(side).setPen(palette.rule)
            self._widget.getAxis(side).setTextPen(palette.faint)


def _tick_texts(values: Sequence[float], *_: float) -> list[str]:
    return [number_text(round(value, 12)) for value in values]
