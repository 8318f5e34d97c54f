"""The objective and its bound over the time of a solve."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from layout_studio.core.layout import Layout
from layout_studio.core.units import format_number
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import theme
from layout_studio.solving.clock import Clock

Align = Qt.AlignmentFlag


class ProgressPlot(QWidget):
    """It appears once a solve has reported twice, and goes with the next edit.

    It paints itself: a pyqtgraph plot stalls the window while a solver has every core.
    """

    def __init__(self, document: Document, solver: SolveControl) -> None:
        super().__init__()
        self._document, self._solver = document, solver
        self._history: list[tuple[float, float, float]] = []
        self._since_report = Clock()
        self._ticker = QTimer(self, interval=500)
        self._ticker.timeout.connect(self.update)
        self.setFixedHeight(90)
        self.setToolTip("The best layout so far and, dashed, the bound that none can pass.")
        self.hide()
        solver.started.connect(self._history.clear)
        solver.progressed.connect(self._add)
        solver.state_changed.connect(self._tick_while_solving)
        document.edited.connect(self.hide)
        document.replaced.connect(self.hide)

    @property
    def points(self) -> list[tuple[float, float, float]]:
        """Seconds, objective and bound. While a solver finds nothing better, time goes on."""
        if not (self._history and self._solver.running):
            return self._history
        seconds, objective, bound = self._history[-1]
        return [*self._history, (seconds + self._since_report.elapsed, objective, bound)]

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._history:
            return
        history, palette = np.array(self.points), theme().palette
        low, high = np.nanmin(history[:, 1:]), np.nanmax(history[:, 1:])
        frame = QRectF(self.rect()).adjusted(0, 22, -1, -18)
        xs = frame.left() + frame.width() * history[:, 0] / (history[-1, 0] or 1)
        ys = frame.bottom() - frame.height() * (history[:, 1:] - low) / (high - low or 1)
        bound_pen = QPen(QColor(palette.faint), 1, Qt.PenStyle.DashLine)
        with QPainter(self) as painter:
            for levels, pen in zip(ys.T, (QPen(QColor(palette.accent), 2), bound_pen), strict=True):
                steps = zip(xs.repeat(2)[1:].tolist(), levels.repeat(2).tolist(), strict=False)
                painter.setPen(pen)
                painter.drawPolyline([QPointF(x, y) for x, y in steps if not math.isnan(y)])
            texts = self.rect().adjusted(0, 5, 0, 0)
            for corner, text in (
                (Align.AlignTop, format_number(high)),
                (Align.AlignTop | Align.AlignRight, "" if np.isnan(ys[-1, 1]) else "dashed: bound"),
                (Align.AlignBottom, format_number(low)),
                (Align.AlignBottom | Align.AlignRight, f"{history[-1, 0]:.1f} s"),
            ):
                painter.drawText(texts, corner, localised(text))

    def _tick_while_solving(self) -> None:
        if self._solver.running:
            self._ticker.start()
        else:
            self._ticker.stop()
            self.update()

    def _add(self, layout: Layout) -> None:
        if layout is not self._document.scenario.layout:
            return  # Another scenario is being solved.
        bound = math.nan if layout.bound is None else layout.bound
        self._history.append((layout.seconds or 0.0, layout.objective or 0.0, bound))
        self._since_report = Clock()
        if len({point[1:] for point in self._history}) > 1:
            self.show()
            self.update()
