"""The cells of a table, under their headers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from layout_studio.core.columns import Sort
from layout_studio.core.errors import InputError
from layout_studio.files.importers.grid import Cell, Rows, column_letters, text_of
from layout_studio.files.importers.tables.headers import Header, header_of
from layout_studio.files.importers.tables.sizes import sides_of
from layout_studio.files.importers.wording import listed


class Side(NamedTuple):
    """One of the several sides that the cells of a column give."""

    column: int
    place: int
    sides: int


@dataclass(frozen=True)
class Table:
    """Rows and columns count from 0 at the sheet's A1. `body` is the first row of entries.

    `top` is the header's row, and equals `body` if there is none. `sides` are further columns,
    after the sheet's own. `unit_columns` give each row's unit, and a title may give `title_unit`.
    """

    rows: Rows
    top: int
    body: int
    headers: Sequence[Header]
    sides: Mapping[int, Side] = field(default_factory=dict)
    unit_columns: Mapping[Sort, int] = field(default_factory=dict)
    title_unit: str | None = None

    @property
    def has_header(self) -> bool:
        return self.top < self.body

    @property
    def width(self) -> int:
        """On the sheet."""
        return len(self.headers) - len(self.sides)

    def cell(self, row: int, column: int) -> Cell:
        if side := self.sides.get(column):
            whole = self.cell(row, side.column)
            parts = sides_of(whole, side.sides) if isinstance(whole, str) else (whole,)
            return parts[side.place] if side.place < len(parts) else None
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return text_of(self.cell(row, column))

    def column_name(self, column: int) -> str:
        header = self.headers[column].text if column < len(self.headers) else ""
        letters = column_letters(self.sides[column].column if column in self.sides else column)
        return letters + (f" ({header})" if header else "")

    def fault(self, row: int, column: int, reason: object) -> InputError:
        return InputError(f"Row {row + 1}, column {self.column_name(column)}: {reason}")

    def column_called(self, name: str) -> int:
        """By its header, or else by its letters, or else by its header without the unit."""
        texts = [header.text.casefold() for header in self.headers]
        letters = [column_letters(at).casefold() for at in range(self.width)]
        keys = [header_of(header.text).keys[1] for header in self.headers]
        for names in (texts, letters, keys):
            if (wish := name.strip().casefold()) in names:
                return names.index(wish)
        raise InputError(f'There is no column "{name}". The table has: {self.header_list}.')

    @property
    def header_list(self) -> str:
        texts = [header.text[:40] for header in self.headers if header.text]
        return listed(texts if self.has_header else [*map(self.column_name, range(self.width))])
