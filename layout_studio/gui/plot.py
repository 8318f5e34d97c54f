"""Small plots in the theme's colours. pyqtgraph loads with the first of them."""

import html
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QPoint, QPointF, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from layout_studio.gui.numbers import number_text
from layout_studio.gui.theme import theme
from layout_studio.gui.widgets import filled


class Plot(QWidget):
    point_clicked = Signal(int)

    def __init__(self, x_title: str, y_title: str) -> None:
        import pyqtgraph

        super().__init__()
        self._graph: Any = pyqtgraph
        self._widget: Any = pyqtgraph.PlotWidget(enableMenu=False)
        self._widget.setBackground(None)
        self._widget.setMouseEnabled(False, False)
        self._widget.hideButtons()
        self._curve = self._widget.plot(antialias=True)
        self._curve.sigPointsClicked.connect(
            lambda _, points, __: self.point_clicked.emit(int(points[0].index()))
        )
        self.set_titles(x_title, y_title)
        for side in ("bottom", "left"):
            self._widget.getAxis(side).tickStrings = _tick_texts
        filled(QVBoxLayout(self), self._widget)
        theme().changed.connect(self._recolour)
        self._recolour()

    def set_titles(self, x_title: str, y_title: str) -> None:
        for side, title in (("bottom", x_title), ("left", y_title)):
            axis = self._widget.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setLabel(html.escape(title) or None)

    def show_points(self, x: Sequence[float], y: Sequence[float]) -> None:
        accent = theme().palette.accent
        size = 8 if len(x) < 60 else 4
        self._curve.setData(x, y, symbol="o", symbolSize=size, symbolBrush=accent, symbolPen=None)

    @property
    def surface(self) -> QWidget:
        surface: QWidget = self._widget.viewport()
        return surface

    def position_of(self, index: int) -> QPoint:
        """Where a point lies on `surface`."""
        point = QPointF(*(float(values[index]) for values in self._curve.getData()))
        place: QPoint = self._widget.mapFromScene(self._widget.getViewBox().mapViewToScene(point))
        return place

    def _recolour(self) -> None:
        palette = theme().palette
        self._curve.setPen(self._graph.mkPen(palette.accent, width=2))
        for side in ("bottom", "left"):
            self._widget.getAxis(side).setPen(palette.rule)
            self._widget.getAxis(side).setTextPen(palette.faint)


def _tick_texts(values: Sequence[float], *_: float) -> list[str]:
    return [number_text(round(value, 12)) for value in values]
