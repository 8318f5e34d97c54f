"""The list of what is wrong, below any cautions. Choosing a fault shows it on the canvas."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from layout_studio.core.score import Violation
from layout_studio.editing.entries import exists
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import icon

_MOST_LISTED = 200


class Problems(QListWidget):
    chosen = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._faults: list[Violation] | None = None
        self._warnings: list[str] = []
        self.setObjectName("plain")
        self.setAccessibleName("Problems")
        self.itemClicked.connect(self._on_chosen)
        self.itemActivated.connect(self._on_chosen)
        document.changed.connect(self._reload)

    def _reload(self) -> None:
        faults, warnings = self._document.analysis.faults, self._document.problem.warnings()
        if (faults, warnings) == (self._faults, self._warnings):
            return
        self._faults, self._warnings = faults, warnings
        with QSignalBlocker(self):
            self.clear()
            for warning in warnings:
                QListWidgetItem(icon("alert-outline:accent"), warning, self)
            for fault in faults[:_MOST_LISTED]:
                text = localised(fault.message, self._document.problem.ids())
                QListWidgetItem(icon("alert-circle:danger"), text, self)
            more = len(faults) - _MOST_LISTED
            if more > 0 or not self.count():
                text = localised(f"… and {more:,} more") if faults else "No problems."
                last = QListWidgetItem(text, self)
                last.setFlags(Qt.ItemFlag.NoItemFlags)

    def _on_chosen(self, item: QListWidgetItem) -> None:
        at = self.row(item) - len(self._warnings)
        if self._faults and 0 <= at < len(self._faults):
            subjects = self._faults[at].subjects
            self._document.select(ref for ref in subjects if exists(self._document.scenario, ref))
            self.chosen.emit()
