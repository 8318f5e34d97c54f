"""The first entries that a table gives or, while it gives none, its first cells."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTableWidget, QTableWidgetItem

from layout_studio.core.problem import Problem
from layout_studio.files.importers.grid import Rows, column_letters, text_of
from layout_studio.files.importers.tables.reading import Entries
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.fields import Field

_MOST_ROWS, _MOST_COLUMNS = 200, 40


class TablePreview(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    def show_entries(self, entries: Entries, problem: Problem) -> None:
        """As the editor's own table will show them."""
        fields = editor_of(problem).group(problem, entries.role).fields
        rows = [
            [f.format.show(f.get(one), problem) if f.applies(one) else "" for f in fields]
            for one in entries.values[:_MOST_ROWS]
        ]
        self._show([_title(field, problem) for field in fields], rows)

    def show_cells(self, rows: Rows) -> None:
        texts = [[text_of(cell) for cell in row[:_MOST_COLUMNS]] for row in rows[:_MOST_ROWS]]
        self._show([column_letters(at) for at in range(max(map(len, texts), default=0))], texts)

    def _show(self, titles: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.clear()
        self.setRowCount(len(rows))
        self.setColumnCount(len(titles))
        self.setHorizontalHeaderLabels(titles)
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self.setItem(row, column, QTableWidgetItem(text))
        self.resizeColumnsToContents()


def _title(field: Field, problem: Problem) -> str:
    suffix = field.format.suffix(problem)
    return f"{field.label} ({suffix})" if suffix else field.label
