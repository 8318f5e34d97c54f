"""The links as a from-to matrix. A pair's two cells add up."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from layout_studio.core.errors import InputError
from layout_studio.core.links import Pair
from layout_studio.editing.entries import entries, with_problem
from layout_studio.gui.kit.links import linkable
from layout_studio.gui.kit.sheet import Sheet
from layout_studio.gui.kit.sheet_model import ROOT, Index, Role, SheetModel
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import tooltip
from layout_studio.gui.widgets.numbers import number_text, parse_number
from layout_studio.gui.widgets.theme import theme

LinkMaker = Callable[[str, str, float], Pair]
_MOST_WIDE_COLUMNS = 12  # Of a larger matrix, it helps more to see many columns.


def link_matrix(document: Document, make: LinkMaker) -> Sheet:
    sheet = Sheet(MatrixModel(document, make))
    header = sheet.horizontalHeader()
    header.setDefaultSectionSize(84)
    header.setTextElideMode(Qt.TextElideMode.ElideRight)
    sheet.setAccessibleName("From-to matrix")

    def make_room_for_names() -> None:
        if header.count() <= _MOST_WIDE_COLUMNS:
            for column in range(header.count()):
                sheet.widen(column, header.sectionSizeHint(column))

    sheet.sheet_model.modelReset.connect(make_room_for_names)
    make_room_for_names()
    return sheet


class MatrixModel(SheetModel):
    def __init__(self, document: Document, make: LinkMaker) -> None:
        super().__init__()
        self._document, self._make = document, make
        self._names: list[str] = []
        self._links: Sequence[Any] = ()
        self._cells: dict[tuple[str, str], list[Any]] = {}
        document.settled.connect(self._reload)
        self._reload()

    def _reload(self) -> None:
        scenario = self._document.scenario
        if not hasattr(scenario.problem, "links"):
            return  # The tabs are about to be rebuilt for another kind.
        if (links := entries(scenario, "links")) is not self._links:
            self._links, self._cells = links, {}
            for link in links:
                self._cells.setdefault((link.source, link.target), []).append(link)
        if (names := linkable(scenario.problem)) != self._names:
            self.beginResetModel()
            self._names = names
            self.endResetModel()
        elif names:
            self.dataChanged.emit(self.index(0, 0), self.index(len(names) - 1, len(names) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return self.rowCount(parent)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role == Role.ToolTipRole:
            return tooltip(self._names[section])
        return self._names[section] if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags if index.row() == index.column() else flags | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in (Role.DisplayRole, Role.EditRole):
            links = self._cells.get((self._names[index.row()], self._names[index.column()]), [])
            if any(isinstance(link.cost, tuple) for link in links):
                return "per axis"
            return number_text(sum(link.cost for link in links)) if links else ""
        if role == Role.BackgroundRole and index.row() == index.column():
            return QColor(theme().palette.rule)
        return Qt.AlignmentFlag.AlignCenter if role == Role.TextAlignmentRole else None

    def put_cells(self, row: int, column: int, cells: Sequence[Sequence[str]]) -> None:
        """A block with names along its top and left goes by those names, wherever it is pasted."""
        if len(cells) > 1 and len(cells[0]) > 1 and self._is_name(cells[0][-1], cells[-1][0]):
            cells = [line for line in cells if any(line)]
            sources = [self._named(line[0]) for line in cells[1:]]
            targets = [self._named(name) for name in cells[0][1:]]
            cells = [line[1:] for line in cells[1:]]
        else:
            row = 0 if row >= len(self._names) else row
            sources, targets = self._names[row:], self._names[column:]
            if len(cells) > len(sources) or max(map(len, cells)) > len(targets):
                raise InputError("The pasted block is larger than the matrix.")
        links = dict(self._cells)
        for source, line in zip(sources, cells, strict=False):
            for target, text in zip(targets, line, strict=False):
                if source != target:
                    links[source, target] = self._links_for(source, target, text)
        problem = self._document.problem.replace(links=[k for same in links.values() for k in same])
        self._document.edit("Edit links", with_problem(self._document.scenario, problem))

    def _links_for(self, source: str, target: str, text: str) -> list[Any]:
        try:
            cost = parse_number(text) if text.strip() not in ("", "-", "–") else 0
        except InputError as error:
            raise InputError(f"From {source} to {target}: {error}") from None
        if cost < 0:
            raise InputError(f"From {source} to {target}: a cost cannot be negative.")
        old = self._cells.get((source, target))
        return (
            [old[0].replace(cost=cost) if old else self._make(source, target, cost)] if cost else []
        )

    def _is_name(self, *texts: str) -> bool:
        """Whether the texts are headings: words, since a number could as well be a cost."""
        return all(any(letter.isalpha() for letter in text) for text in texts)

    def _named(self, text: str) -> str:
        for fold in (str, str.casefold):
            for name in self._names:
                if fold(name) == fold(text.strip()):
                    return name
        raise InputError(f'There is no object or zone "{text.strip()}". Add the objects first.')
