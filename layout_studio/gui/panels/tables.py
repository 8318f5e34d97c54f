"""The tabs below the canvas: a table for each list, and the problems."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabWidget

from layout_studio.core.errors import InputError
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.sheet import Sheet
from layout_studio.gui.panels.group_table import GroupTable
from layout_studio.gui.panels.problems import Problems
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import action, finish_typing, tool_button
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import icon, theme


class Tables(QTabWidget):
    refused = Signal(str)
    table_pasted = Signal(object, str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._form: object = None
        self._problems_tab: object = None
        self.tables: dict[str, GroupTable] = {}
        self.problems = Problems(document)
        self.addTab(self.problems, "Problems")
        tip = "Rows can also be pasted from a spreadsheet."
        self.add_row = action(self, "Add a ro&w", self._add_row, "Ctrl+Return", tip=tip)
        self.add_button = tool_button(icon="plus")
        self.add_button.setToolTip(self.add_row.toolTip())
        self.add_button.clicked.connect(self._add_row)
        self.setCornerWidget(self.add_button)
        self.currentChanged.connect(self._show_add_button)
        document.settled.connect(self._reload)
        document.changed.connect(self._count_problems)
        theme().changed.connect(self._count_problems)
        document.selection_changed.connect(self._show_selection)

    def _reload(self) -> None:
        problem = self._document.problem
        if (form := editor_of(problem).form(problem)) != self._form:
            self._form = form
            self._rebuild()
        for table in self.tables.values():
            table.reload()

    def _rebuild(self) -> None:
        while (old := self.widget(0)) and old is not self.problems:
            self.removeTab(0)
            old.deleteLater()
        document = self._document
        editor = editor_of(document.problem)
        self.tables = {g.name: GroupTable(document, g) for g in editor.groups(document.problem)}
        tabs = [(table.group.title, table) for table in self.tables.values()]
        for title, page in (*tabs, *editor.extra_tabs(document)):
            self.insertTab(self.count() - 1, page, title)
            if isinstance(page, Sheet):
                page.sheet_model.refused.connect(self.refused)
        for table in self.tables.values():
            table.table_pasted.connect(self.table_pasted)
        self.setCurrentIndex(0)
        self._show_add_button()

    def _show_selection(self) -> None:
        for table in self.tables.values():
            table.show_selection()

    def _count_problems(self) -> None:
        count, last = len(self._document.analysis.faults), self.count() - 1
        text = localised(f"Problems ({count:,})") if count else "Problems"
        cautioned = "alert:caution" if self._document.problem.warnings() else ""
        sign = "alert-circle:danger" if count else cautioned
        if (shown := (text, sign, theme().palette)) != self._problems_tab:
            self._problems_tab = shown  # Setting them repaints the whole table.
            self.setTabText(last, text)
            self.setTabIcon(last, icon(sign) if sign else QIcon())

    def _show_add_button(self) -> None:
        table = self.currentWidget()
        group = table.group if isinstance(table, GroupTable) and table.group.new else None
        self.add_button.setText(f"Add {group.noun}" if group else "")
        self.add_button.setVisible(group is not None)
        self.add_row.setEnabled(group is not None)

    def _add_row(self) -> None:
        finish_typing()
        table = self.currentWidget()
        assert isinstance(table, GroupTable)
        try:
            table.add_row()
        except InputError as error:
            self.refused.emit(str(error))
