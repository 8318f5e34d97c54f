"""Two scenarios side by side with linked views, above the figures of all."""

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QHBoxLayout,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from layout_studio.core.drawing import Drawing, Labels
from layout_studio.core.geometry import joint_bounds
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Bounds
from layout_studio.gui.canvas.surface import Surface
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import filled, label, set_mood
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import theme
from layout_studio.rendering.painter import DrawingPainter, Layer
from layout_studio.rendering.palette import Style
from layout_studio.what_if.comparison import comparison
from layout_studio.what_if.differences import differences

_QUIET_MILLISECONDS = 300
_COLUMN_WIDTH = 150


class MarkedSurface(Surface):
    """`marks` pairs things with the name of a colour of the palette."""

    def __init__(self) -> None:
        super().__init__()
        self.marks: list[tuple[Collection[Ref], str]] = []
        self.extent: Bounds | None = None
        self.pans_with_left_button = True

    def home_bounds(self) -> Bounds:
        return self.extent or super().home_bounds()

    def layers(self) -> list[Layer]:
        """The labels come last, where no mark dims them."""
        layers: list[Layer] = [
            partial(DrawingPainter.paint, drawing=Drawing(list(self.drawing.outlines())))
        ]
        for refs, name in self.marks:
            colour = getattr(theme().palette, name)
            style = Style(colour, 1.6, colour, 0.2 if name == "caution" else 0.45)
            layers.append(
                partial(DrawingPainter.restyle, drawing=self.drawing.only(refs), style=style)
            )
        labels = Drawing([mark for mark in self.drawing if isinstance(mark, Labels)])
        return [*layers, partial(DrawingPainter.paint, drawing=labels)]


class CompareWindow(QDialog):
    solve_asked = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare scenarios")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1200, 680)
        self._document, self._project = document, document.project
        self.choices, self.surfaces = (QComboBox(), QComboBox()), (MarkedSurface(), MarkedSurface())
        self.legend = {"went": label(), "moved": label(), "appeared": label()}
        for one, mood in zip(self.legend.values(), ("bad", "wary", "good"), strict=True):
            set_mood(one, mood)
        self.solve_button = QPushButton("&Solve all scenarios")
        self.solve_button.setToolTip("Some are not solved, or out of date.")
        self.solve_button.clicked.connect(self.solve_asked)
        self.table = QTableWidget()
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        sides = [
            filled(QVBoxLayout(), *side) for side in zip(self.choices, self.surfaces, strict=True)
        ]
        legend = filled(
            QHBoxLayout(), None, *self.legend.values(), None, self.solve_button, spacing=24
        )
        box = filled(
            QVBoxLayout(self), filled(QHBoxLayout(), *sides), legend, self.table, margin=10
        )
        box.setStretch(0, 5)
        box.setStretch(2, 2)
        for choice, surface, other in zip(
            self.choices, self.surfaces, self.surfaces[::-1], strict=True
        ):
            choice.currentIndexChanged.connect(surface.forget_picture)
            choice.currentIndexChanged.connect(self._show_pair)
            surface.navigated.connect(other.follow)
        # Scoring every scenario for each layout that a solver lands would stall the window.
        self._pending = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._pending.timeout.connect(self._reload)
        document.settled.connect(self._pending.start)
        document.opened.connect(self.reject)
        self._reload()

    def showEvent(self, event: QShowEvent) -> None:
        self.surfaces[0].fit()

    def _reload(self) -> None:
        project = self._project = self._document.project
        names = [scenario.name for scenario in project.scenarios]
        for choice, usual in zip(
            self.choices, (0, self._document.state.current or len(names) - 1), strict=True
        ):
            kept = names.index(choice.currentText()) if choice.currentText() in names else usual
            with QSignalBlocker(choice):
                choice.clear()
                choice.addItems(names)
                choice.setCurrentIndex(kept)
        self.solve_button.setVisible(
            any(
                one.layout is None or (one.out_of_date and one.layout.method)
                for one in project.scenarios
                if not one.frozen
            )
        )
        self._show_figures()
        self._show_pair()

    def _show_figures(self) -> None:
        figures, names = comparison(self._project), [one.name for one in self._project.scenarios]
        self.table.setColumnCount(len(names))
        self.table.setRowCount(len(figures.rows))
        self.table.setHorizontalHeaderLabels(names)
        self.table.setVerticalHeaderLabels([str(row[0]) for row in figures.rows])
        for row, cells in enumerate(figures.rows):
            for column, text in enumerate(cells[1:]):
                cell = QTableWidgetItem(localised(str(text)))
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                self.table.setItem(row, column, cell)
        for column in range(len(names)):
            self.table.resizeColumnToContents(column)
            self.table.setColumnWidth(column, max(self.table.columnWidth(column), _COLUMN_WIDTH))

    def _show_pair(self) -> None:
        project = self._project
        first, second = (project.scenarios[choice.currentIndex()] for choice in self.choices)
        found = differences(first, second)
        self.surfaces[0].marks = [(found.moved_from, "caution"), (found.went, "danger")]
        self.surfaces[1].marks = [(found.moved_to, "caution"), (found.appeared, "success")]
        drawings = [Analysis.of(one.problem, one.layout).drawing for one in (first, second)]
        for surface, drawing in zip(self.surfaces, drawings, strict=True):
            surface.extent = joint_bounds(one.bounds for one in drawings if one.bounds)
            surface.show_drawing(drawing, (), project.units)
        for (word, text), refs in zip(
            self.legend.items(), (found.went, found.moved_to, found.appeared), strict=True
        ):
            text.setText(localised(f"■ {len(refs):,} {word}"))
