"""One list of the scenario as a Qt table."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.editing.entries import entries, with_added, with_entries
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.editor import Group
from layout_studio.gui.kit.fields import Check, Field
from layout_studio.gui.kit.sheet_model import ROOT, Index, Role, SheetModel
from layout_studio.gui.panels.pasted_rows import Row, block_of, matched_by_name
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import tooltip
from layout_studio.gui.widgets.theme import theme
from layout_studio.project import Scenario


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
        problem, editor = scenario.problem, editor_of(scenario.problem)
        is_named = group.name in (PLACEMENTS, *problem.named_groups)
        names = [group.fields[0].get(one) for one in self._entries] if is_named else []
        rows, unused = block_of(cells, group, column, names)
        changed, added = {}, []
        targets = self._targets(rows, row, names if is_named else None)
        for number, (given, at) in enumerate(zip(rows, targets, strict=True), row):
            if at is not None:
                changed[Ref(group.name, at)] = _filled_in(self._entries[at], given, problem, number)
            elif given := [(field, text) for field, text in given if text.strip()]:
                # In a new row, a blank cell keeps its default.
                added.append(_filled_in(self._new_entry(given), given, problem, number))
        scenario = with_entries(scenario, changed)
        add = with_added if group.name == PLACEMENTS else editor.added  # Stands keep their numbers.
        scenario = add(scenario, group.name, added)
        if group.name == PLACEMENTS:
            _require_enough(scenario, {one.item for one in added})
        self._document.edit(f"Edit {group.title.lower()}", scenario)
        if unused:
            self.refused.emit(f"These columns were not used: {', '.join(unused)}.")

    def _targets(
        self, rows: Sequence[Row], first: int, names: list[str] | None
    ) -> list[int | None]:
        """The entry that each row changes, or None for a new one.

        A row that starts with a name goes to the entry of that name. With a new name, it renames
        the entry that it is pasted over, if that can be done and no other row is meant for it.
        """
        count, name_field = len(self._entries), self.group.fields[0]
        below = [at if at < count else None for at in range(first, first + len(rows))]
        has_names = any(len(given) > 1 and given[0][0] is name_field for given in rows)
        if names is None or not has_names or (first >= count and self.group.new):
            return below
        found = matched_by_name([given[0][1].strip() for given in rows], names, first)
        taken = set(found)
        return [
            under
            if at is None and under not in taken and name_field.put and given[0][1].strip()
            else at
            for at, under, given in zip(found, below, rows, strict=True)
        ]

    def _new_entry(self, given: Row) -> Any:
        scenario, group = self._document.scenario, self.group
        if group.new:
            return group.new(scenario.problem)
        (field, name), *values = given
        if group.name != PLACEMENTS or field is not group.fields[0] or not values:
            raise InputError(
                f"There are more rows to paste than {group.title.lower()} to take them."
            )
        name = name.strip()
        if not field.put and all(item.id != name for item in entries(scenario, "items")):
            raise InputError(f'There is no {field.label.lower()} "{name}", so nothing was pasted.')
        return editor_of(scenario.problem).new_placement(scenario, name)


def _filled_in(owner: Any, given: Sequence[tuple[Field, str]], problem: Problem, row: int) -> Any:
    for field, text in given:
        if field.put and field.applies(owner):
            try:
                owner = field.changed(owner, field.format.read(text, problem))
            except InputError as error:
                reason = str(error).removeprefix(f"{field.label}: ")
                raise InputError(f"Row {row + 1}, {field.label}: {reason}") from None
    return owner


def _require_enough(scenario: Scenario, names: set[str]) -> None:
    placed = Counter(one.item for one in entries(scenario, PLACEMENTS))
    for item in entries(scenario, "items"):
        if item.id in names and placed[item.id] > (quantity := getattr(item, "quantity", 1)):
            raise InputError(f"{item.id} is in too many rows: there is only {quantity:,} of it.")
