"""The list of items that a layout leaves out."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QListWidget

from layout_studio.core.layout import Layout
from layout_studio.editing.entries import refs_of
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.numbers import localised
from layout_studio.kinds.boxes.drawing.tables import left_out
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed


class LeftOut(QListWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._left: dict[str, int] | None = None
        self.setObjectName("plain")
        self.setAccessibleName("Left out")
        self.clicked.connect(self._select)
        self.activated.connect(self._select)
        document.settled.connect(self._reload)
        self._reload()

    def _select(self, at: QModelIndex) -> None:
        if self._left:
            name = list(self._left)[at.row()]
            self._document.select(refs_of(self._document.scenario, [name]))

    def _reload(self) -> None:
        problem, layout = self._document.problem, self._document.scenario.layout or Layout()
        if not isinstance(problem, BoxesProblem):
            return
        if (left := left_out(problem, Placed.of(problem, layout))) != self._left:
            self._left = left
            self.clear()
            lines = [localised(f"{count:,} × ") + name for name, count in left.items()]
            self.addItems(lines or ["Nothing is left out."])
