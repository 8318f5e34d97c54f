"""The base of tables that can be pasted into."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from layout_studio.core.errors import InputError

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
Role = Qt.ItemDataRole


class SheetModel(QAbstractTableModel):
    """A table that takes blocks of text, as a spreadsheet does."""

    refused = Signal(str)

    def put_cells(self, row: int, column: int, cells: Sequence[Sequence[str]]) -> None:
        """One undo step. Raises InputError, and changes nothing, if a cell cannot be read."""
        raise NotImplementedError

    def try_cells(self, row: int, column: int, cells: Sequence[Sequence[str]]) -> bool:
        try:
            self.put_cells(row, column, cells)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        elif value == self.data(index, Role.EditRole):
            return False
        return self.try_cells(index.row(), index.column(), [[value]])
