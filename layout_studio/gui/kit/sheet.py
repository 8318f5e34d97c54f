"""A table view that copies and pastes like a spreadsheet."""

import csv
import io

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QTableView, QWidget

from layout_studio.gui.kit.sheet_model import SheetModel

_OWN_KEYS = QKeySequence.StandardKey.Copy, QKeySequence.StandardKey.Paste
_WIDEST_COLUMN = 260


class Sheet(QTableView):
    def __init__(self, model: SheetModel) -> None:
        super().__init__()
        self.sheet_model = model
        model.setParent(self)
        self.setModel(model)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.verticalHeader().setHighlightSections(False)

    def widen(self, column: int, width: int) -> None:
        """Columns only grow, so that they do not twitch with every edit."""
        self.setColumnWidth(column, max(self.columnWidth(column), min(width, _WIDEST_COLUMN)))

    def copy(self) -> None:
        cells = {
            (i.row(), i.column()): i.data(Qt.ItemDataRole.EditRole) for i in self.selectedIndexes()
        }
        rows, columns = (sorted({cell[axis] for cell in cells}) for axis in (0, 1))
        text = io.StringIO()
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(
            [cells.get((row, column), "") for column in columns] for row in rows
        )
        QApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        """At the selection, or else below the last row. One value fills a selection."""
        model = self.sheet_model
        try:
            cells = _cells_in(QApplication.clipboard().text())
        except csv.Error:
            model.refused.emit("What was copied is not a table.")
            return
        chosen = self.selectedIndexes()
        rows, columns = {index.row() for index in chosen}, {index.column() for index in chosen}
        if len(cells) == 1 == len(cells[0]) and _is_a_run(rows) and _is_a_run(columns):
            cells = [cells[0] * len(columns)] * len(rows)
        if cells:
            model.try_cells(min(rows, default=model.rowCount()), min(columns, default=0), cells)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        """Enter moves down, so that a column can be typed in one go."""
        super().closeEditor(editor, hint)
        here = self.currentIndex()
        below = here.siblingAtRow(here.row() + 1)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache and below.isValid():
            self.setCurrentIndex(below)

    def event(self, event: QEvent) -> bool:
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and any(map(event.matches, _OWN_KEYS)):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        else:
            super().keyPressEvent(event)


def _cells_in(text: str) -> list[list[str]]:
    """Blank rows count, except at the end: without them the rest would move up."""
    rows = [row or [""] for row in csv.reader(io.StringIO(text, newline=None), "excel-tab")]
    while rows and not any(rows[-1]):
        rows.pop()
    return rows


def _is_a_run(numbers: set[int]) -> bool:
    return bool(numbers) and len(numbers) == max(numbers) - min(numbers) + 1
