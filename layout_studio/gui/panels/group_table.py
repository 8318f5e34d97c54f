"""The table of one list, which shares the document's selection."""

from PySide6.QtCore import QAbstractItemModel, QItemSelection, QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from layout_studio.core.ref import Ref
from layout_studio.editing.entries import entries
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.editor import Group
from layout_studio.gui.kit.fields import Choice
from layout_studio.gui.kit.sheet import Sheet
from layout_studio.gui.kit.sheet_model import Index
from layout_studio.gui.panels.pasted_table import table_on_clipboard
from layout_studio.gui.panels.table_model import GroupModel
from layout_studio.gui.state.document import Document

_ROWS_MEASURED = 30
_CELL_PADDING = 20


class GroupTable(Sheet):
    table_pasted = Signal(object, str)  # Grids, and the list that they are for

    def __init__(self, document: Document, group: Group) -> None:
        self._model = GroupModel(document, group)
        super().__init__(self._model)
        self.group = group
        self._document = document
        self._syncing = False
        self._measured: object = None
        self.setAccessibleName(group.title)
        self.setItemDelegate(_ChoiceDelegate(self, document, group))
        header = self.horizontalHeader()
        for column in range(len(group.fields)):
            header.resizeSection(
                column, max(header.sectionSizeHint(column) + 8, 80 if column else 150)
            )
        self.selectionModel().selectionChanged.connect(self._on_selected)

    def reload(self) -> None:
        self._model.reload()
        self._make_room()
        self.show_selection()

    def _make_room(self) -> None:
        """For the texts of the first rows. Qt's own measuring would slow every edit."""
        listed = entries(self._document.scenario, self.group.name)
        if listed is self._measured:
            return
        self._measured, model = listed, self._model
        rows = range(min(len(listed), _ROWS_MEASURED))
        for column in range(model.columnCount()):
            texts = {model.data(model.index(row, column)) or "" for row in rows}
            widest = max(map(self.fontMetrics().horizontalAdvance, texts), default=0)
            self.widen(column, widest + _CELL_PADDING)

    def paste(self) -> None:
        """Cells with headers are imported, wherever the selection is."""
        if grids := table_on_clipboard(self._document.problem, self.group.name):
            self.table_pasted.emit(grids, self.group.name)
        else:
            super().paste()

    def add_row(self) -> None:
        assert self.group.new is not None
        scenario, name = self._document.scenario, self.group.name
        new = Ref(name, len(entries(scenario, name)))
        added = editor_of(scenario.problem).added(
            scenario, name, [self.group.new(scenario.problem)]
        )
        self._document.edit(f"Add {self.group.noun}", added, [new])
        self.setCurrentIndex(self._model.index(new.position, 0))
        self.setFocus()

    def show_selection(self) -> None:
        rows = {ref.position for ref in self._document.highlighted if ref.group == self.group.name}
        if self._syncing or rows == self._selected_rows():
            return
        selection, last = QItemSelection(), self._model.columnCount() - 1
        for first in sorted(row for row in rows if row - 1 not in rows):
            end = next(row for row in range(first, first + len(rows) + 1) if row not in rows)
            selection.select(self._model.index(first, 0), self._model.index(end - 1, last))
        self._syncing = True
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._syncing = False
        if rows:
            self.scrollTo(self._model.index(min(rows), 0))

    def _selected_rows(self) -> set[int]:
        selection = self.selectionModel().selection()
        spans = (selection.at(index) for index in range(selection.count()))
        return {row for span in spans for row in range(span.top(), span.bottom() + 1)}

    def _on_selected(self) -> None:
        if not self._syncing:
            self._syncing = True
            try:
                self._document.select(Ref(self.group.name, row) for row in self._selected_rows())
            finally:
                self._syncing = False


class _ChoiceDelegate(QStyledItemDelegate):
    def __init__(self, parent: QWidget, document: Document, group: Group) -> None:
        super().__init__(parent)
        self._document, self._group = document, group

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        form = self._group.fields[index.column()].format
        if not isinstance(form, Choice):
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(list(form.options(self._document.problem).values()))
        box.activated.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentText(index.data(Qt.ItemDataRole.EditRole))
        elif not editor.property("modified"):  # A running solver refreshes the table.
            super().setEditorData(editor, index)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QComboBox):
            model.setData(index, editor.currentText())
        else:
            super().setModelData(editor, model, index)
