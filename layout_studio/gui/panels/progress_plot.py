"""The objective and its bound over the time of a solve."""

import math

from PySide6.QtWidgets import QVBoxLayout, QWidget

from layout_studio.core.layout import Layout
from layout_studio.gui.document import Document
from layout_studio.gui.plot import Plot
from layout_studio.gui.solve_control import SolveControl
from layout_studio.gui.widgets import filled


class ProgressPlot(QWidget):
    """It appears once a solve has reported twice, and goes with the next edit."""

    def __init__(self, document: Document, solver: SolveControl) -> None:
        super().__init__()
        self._history: list[tuple[float, float, float]] = []
        self._plot: Plot | None = None
        self._box = filled(QVBoxLayout(self))
        self.setFixedHeight(110)
        self.setToolTip("The best layout so far and, dashed, the bound that none can pass.")
        self.hide()
        solver.started.connect(self._history.clear)
        solver.progressed.connect(self._add)
        document.edited.connect(self.hide)
        document.opened.connect(self.hide)

    def _add(self, layout: Layout) -> None:
        seconds = layout.seconds or 0.0
        bound = math.nan if layout.bound is None else layout.bound
        self._history.append((seconds, layout.objective or 0.0, bound))
        if len({point[1:] for point in self._history}) < 2:
            return
        if self._plot is None:
            self._plot = Plot("", "")
            self._box.addWidget(self._plot)
        times, objectives, bounds = zip(*self._history, strict=True)
        self._plot.show_steps(times, objectives, bounds)
        self.show()
