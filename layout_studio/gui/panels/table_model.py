"""One list of the scenario as a Qt table."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.ref import Ref
from layout_studio.editing import entries, with_entries
from layout_studio.gui.document import Document
from layout_studio.gui.fields import Check, Field
from layout_studio.gui.kinds.editor import Group
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.panels.sheet_model import ROOT, Index, Role, SheetModel
from layout_studio.gui.theme import theme
from layout_studio.gui.widgets import tooltip


class GroupModel(SheetModel):
    def __init__(self, document: Document, group: Group) -> None:
        super().__init__()
        self.group = group
        self._document = document
        self._problem = document.problem
        self._entries = entries(document.scenario, group.name)
        self._culprits: frozenset[Ref] = frozenset()

    def reload(self) -> None:
        problem, culprits = self._document.problem, self._document.analysis.culprits
        listed = entries(self._document.scenario, self.group.name)
        if problem is self._problem and listed is self._entries and culprits == self._culprits:
            return  # As it is for most tables while a solver lands layout after layout.
        self._problem, self._culprits = problem, culprits
        if len(listed) != len(self._entries):
            self.beginResetModel()
            self._entries = listed
            self.endResetModel()
        elif listed:
            self._entries = listed
            last = self.index(len(listed) - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last)
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._entries)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.group.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if role == Role.DisplayRole else None
        field = self.group.fields[section]
        if role == Role.DisplayRole:
            suffix = field.format.suffix(self._problem)
            return f"{field.label} ({suffix})" if suffix else field.label
        return tooltip(field.tip) if role == Role.ToolTipRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        field = self.group.fields[index.column()]
        if field.put is None or not field.applies(self._entries[index.row()]):
            return flags
        is_check = isinstance(field.format, Check)
        return flags | (Qt.ItemFlag.ItemIsUserCheckable if is_check else Qt.ItemFlag.ItemIsEditable)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        field, owner = self.group.fields[index.column()], self._entries[index.row()]
        is_check = isinstance(field.format, Check)
        if role == Role.DisplayRole and field.applies(owner) and type(field.get(owner)) is float:
            value = field.get(owner)  # Editing shows every digit; reading needs fewer.
            brief = round(value, 3) if abs(value) >= 1 else float(f"{value:.4g}")
            return field.format.show(brief, self._problem)
        if role == Role.EditRole or (role == Role.DisplayRole and not is_check):
            return (
                field.format.show(field.get(owner), self._problem) if field.applies(owner) else ""
            )
        if role == Role.CheckStateRole and is_check and field.applies(owner):
            return Qt.CheckState.Checked if field.get(owner) else Qt.CheckState.Unchecked
        if role == Role.TextAlignmentRole and field.format.aligns_right:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == Role.ForegroundRole:
            at_fault = Ref(self.group.name, index.row()) in self._document.analysis.culprits
            return QColor(theme().palette.danger) if at_fault else None
        return None

    def put_cells(self, row: int, column: int, cells: Sequence[Sequence[str]]) -> None:
        scenario, group = self._document.scenario, self.group
        problem, count = scenario.problem, len(self._entries)
        if row + len(cells) > count and group.new is None:
            raise InputError(
                f"There are more rows to paste than {group.title.lower()} to take them."
            )
        changed, added = {}, []
        for at, texts in enumerate(cells, row):
            given = list(zip(group.fields[column:], texts, strict=False))
            if at < count:
                changed[Ref(group.name, at)] = _filled_in(self._entries[at], given, problem, at)
            elif group.new and any(texts):  # In a new row, a blank cell keeps its default.
                given = [(field, text) for field, text in given if text.strip()]
                added.append(_filled_in(group.new(problem), given, problem, at))
        scenario = editor_of(problem).added(with_entries(scenario, changed), group.name, added)
        self._document.edit(f"Edit {group.title.lower()}", scenario)


def _filled_in(owner: Any, given: Sequence[tuple[Field, str]], problem: Problem, row: int) -> Any:
    for field, text in given:
        if field.put and field.applies(owner):
            try:
                owner = field.changed(owner, field.format.read(text, problem))
            except InputError as error:
                reason = str(error).removeprefix(f"{field.label}: ")
                raise InputError(f"Row {row + 1}, {field.label}: {reason}") from None
    return owner
