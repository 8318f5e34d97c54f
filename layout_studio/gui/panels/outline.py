"""The tree of everything in the problem, with switches to hide and lock."""

from typing import Any, NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QSignalBlocker, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.editing.entries import entries, entry
from layout_studio.editing.locks import with_hidden, with_locked
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.editor import Group
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import tooltip
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import icon, theme
from layout_studio.project import Scenario

_NAME, _EYE, _LOCK = range(3)
_MOST_OPEN_ROWS = 200


class Line(NamedTuple):
    """What the outline says of one thing. `tone` is its colour in the drawing."""

    text: str
    switched_on: bool
    tone: int | None


class Outline(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._rows: dict[Ref, QTreeWidgetItem] = {}
        self._shown: Any = None
        self._listed: Problem | None = None
        self._lists: list[list[Line]] = []
        self._selecting = False
        self._opened_by_hand: dict[str, bool] = {}  # By the name of the list.
        self.setObjectName("outline")
        self.setAccessibleName("Outline")
        self.setColumnCount(3)
        self.setHeaderHidden(True)
        self.setIndentation(12)
        self.setUniformRowHeights(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(22)
        header.setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(_EYE, 22)
        header.resizeSection(_LOCK, 24)
        self.itemSelectionChanged.connect(self._on_selected)
        self.itemClicked.connect(self._on_clicked)
        self.itemExpanded.connect(self._on_folded)
        self.itemCollapsed.connect(self._on_folded)
        document.settled.connect(self._reload)
        document.selection_changed.connect(self._show_selection)
        theme().changed.connect(self._reload)

    def row(self, ref: Ref) -> QTreeWidgetItem:
        return self._rows[ref]

    def _reload(self) -> None:
        scenario = self._document.scenario
        groups = [g for g in editor_of(scenario.problem).groups(scenario.problem) if g.icon]
        if scenario.problem is not self._listed:  # A solver lands many layouts for one problem.
            self._listed = scenario.problem
            self._lists = [_lines_of(scenario, group) for group in groups]
        lists = self._lists
        locked = {*scenario.locked, *(p.item for p in entries(scenario, PLACEMENTS) if p.locked)}
        shown = [g.title for g in groups], lists, scenario.hidden, locked, theme().palette
        if shown == self._shown:
            return
        self._shown = shown
        scrolled = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self.clear()
            self._rows = {}
            for group, lines in zip(groups, lists, strict=True):
                head = QTreeWidgetItem(self, [localised(f"{group.title}  ({len(lines):,})")])
                head.setData(_NAME, Qt.ItemDataRole.UserRole, group.name)
                head.setIcon(_NAME, icon(f"{group.icon}:faint"))
                head.setFlags(Qt.ItemFlag.ItemIsEnabled)
                head.setFirstColumnSpanned(True)
                named = group.name in scenario.problem.named_groups
                for position, line in enumerate(lines):
                    row = self._rows[Ref(group.name, position)] = _row_for(head, line)
                    if named:
                        hidden = line.text in scenario.hidden
                        _show_switches(row, hidden=hidden, locked=line.text in locked)
                    elif len(lines) <= _MOST_OPEN_ROWS:  # Each span lays the tree out anew.
                        row.setFirstColumnSpanned(True)
                is_short = len(lines) <= _MOST_OPEN_ROWS
                head.setExpanded(self._opened_by_hand.get(group.name, is_short))
        self.verticalScrollBar().setValue(scrolled)
        self._show_selection()

    def _show_selection(self) -> None:
        if self._selecting:
            return
        rows = [self._rows[ref] for ref in sorted(self._document.highlighted) if ref in self._rows]
        selection = QItemSelection()
        for index in map(self.indexFromItem, rows):
            selection.select(index, index.siblingAtColumn(_LOCK))
        with QSignalBlocker(self):
            self.selectionModel().select(
                selection, QItemSelectionModel.SelectionFlag.ClearAndSelect
            )
        if rows and (head := rows[0].parent()) and head.isExpanded():
            self.scrollToItem(rows[0])

    def _on_folded(self, head: QTreeWidgetItem) -> None:
        self._opened_by_hand[head.data(_NAME, Qt.ItemDataRole.UserRole)] = head.isExpanded()

    def _on_selected(self) -> None:
        self._selecting = True
        try:
            self._document.select(ref for ref, row in self._rows.items() if row.isSelected())
        finally:
            self._selecting = False

    def _on_clicked(self, row: QTreeWidgetItem, column: int) -> None:
        if column == _NAME or row.icon(column).isNull():
            return
        ref = next(ref for ref, other in self._rows.items() if other is row)
        scenario, name = self._document.scenario, entry(self._document.scenario, ref).id
        turn_on = not row.data(column, Qt.ItemDataRole.UserRole)
        if column == _EYE:
            text, changed = "Hide" if turn_on else "Show", with_hidden(scenario, [ref], turn_on)
        else:
            text, changed = "Lock" if turn_on else "Unlock", with_locked(scenario, [ref], turn_on)
        try:
            self._document.edit(f"{text} {name}", changed)
        except InputError as error:
            self._document.cautioned.emit(str(error))


def _lines_of(scenario: Scenario, group: Group) -> list[Line]:
    tones = editor_of(scenario.problem).tones(scenario.problem, group.name)
    return [
        Line(group.describe(one), getattr(one, "enabled", True), tones[at] if tones else None)
        for at, one in enumerate(entries(scenario, group.name))
    ]


def _row_for(head: QTreeWidgetItem, line: Line) -> QTreeWidgetItem:
    row = QTreeWidgetItem(head, [line.text if line.switched_on else f"{line.text} (off)"])
    row.setToolTip(_NAME, tooltip(line.text))
    if not line.switched_on:
        row.setForeground(_NAME, QColor(theme().palette.faint))
    if line.tone is not None:
        row.setIcon(_NAME, icon(f"square-rounded:{theme().palette.tone(line.tone)}"))
    return row


def _show_switches(row: QTreeWidgetItem, *, hidden: bool, locked: bool) -> None:
    row.setIcon(_EYE, icon("eye-off-outline:accent" if hidden else "eye-outline:faint"))
    row.setIcon(_LOCK, icon("lock:accent" if locked else "lock-open-variant-outline:faint"))
    row.setToolTip(_EYE, "Show" if hidden else "Hide. It still counts when solving.")
    row.setToolTip(_LOCK, "Unlock" if locked else "Lock")
    row.setData(_EYE, Qt.ItemDataRole.UserRole, hidden)
    row.setData(_LOCK, Qt.ItemDataRole.UserRole, locked)
