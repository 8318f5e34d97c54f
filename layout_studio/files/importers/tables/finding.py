"""Finds the table in a sheet: its header row, and which of the rows below hold entries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

from layout_studio.core.errors import InputError
from layout_studio.files.importers.grid import Cell, Rows, column_letters, text_of
from layout_studio.files.importers.tables.fields import UNITS, Field, word_set, words_of
from layout_studio.files.importers.tables.headers import Header, header_of, matched
from layout_studio.files.importers.wording import listed

_ROWS_SEARCHED = 50
_TOTALS = word_set(
    "total totals subtotal grandtotal sum summe gesamt gesamtsumme zwischensumme insgesamt "
    "somme totaux soustotal totalgeneral suma totales 合计 总计"
)
_NOTHING = frozenset(("", "-", "–", "—", "n/a", "na", "null", "nan"))


@dataclass(frozen=True)
class Table:
    """Rows and columns count from 0 at the sheet's A1. `body` is the first row of entries."""

    rows: Rows
    top: int
    body: int
    headers: Sequence[Header]

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else None

    def text(self, row: int, column: int) -> str:
        return text_of(self.cell(row, column))

    def column_name(self, column: int) -> str:
        header = self.headers[column].text if column < len(self.headers) else ""
        return column_letters(column) + (f" ({header})" if header else "")

    def fault(self, row: int, column: int, reason: object) -> InputError:
        return InputError(f"Row {row + 1}, column {self.column_name(column)}: {reason}")

    def column_called(self, name: str) -> int:
        """By its header, or else by its letters."""
        texts = [header.text.casefold() for header in self.headers]
        letters = [column_letters(at).casefold() for at in range(len(texts))]
        keys = [header.keys[1] for header in self.headers]
        for names in (texts, letters, keys):
            if (wish := name.strip().casefold()) in names:
                return names.index(wish)
        raise InputError(f'There is no column "{name}". The table has: {self.header_list}.')

    @property
    def header_list(self) -> str:
        return listed([header.text[:40] for header in self.headers if header.text])


def filled_rows(rows: Rows, start: int = 0) -> Iterator[int]:
    return (at for at in range(start, len(rows)) if any(map(text_of, rows[at])))


def first_rows(rows: Rows) -> list[int]:
    """Those among which the header is looked for."""
    return list(islice(filled_rows(rows), _ROWS_SEARCHED))


def is_blank(text: str) -> bool:
    """Whether a cell that should hold a number says that there is none."""
    return text.casefold() in _NOTHING


def is_total(text: str) -> bool:
    return "".join(words_of(text)) in _TOTALS


def starts_as_total(text: str) -> bool:
    return not _TOTALS.isdisjoint(words_of(text)[:1])


def find_table(rows: Rows, wanted: Sequence[Field], hints: Sequence[str] = ()) -> Table:
    """The header is the row that names most fields or `hints`, or else the first wide one."""
    hinted = {hint.casefold() for hint in hints if len(hint) > 1}

    def fitness(row: int) -> tuple[int, int]:
        headers = [header_of(text_of(cell)) for cell in rows[row]]
        found = len(matched(headers, wanted)) + sum(h.text.casefold() in hinted for h in headers)
        words = sum(any(map(str.isalpha, header.text)) for header in headers)
        return (found, 0) if found > 1 else (0, words)

    top = max(first_rows(rows), key=fitness, default=None)
    if top is None:
        raise InputError("The table is empty.")
    texts, body = [text_of(cell) for cell in rows[top]], top + 1
    if body < len(rows) and _holds_units(rows[body]):
        units = (text_of(cell).strip("()[]") for cell in rows[body])
        texts = [f"{t} ({u})" if u else t for t, u in zip_longest(texts, units, fillvalue="")]
        body += 1
    return Table(rows, top, body, [header_of(text) for text in texts])


def _holds_units(row: Sequence[Cell]) -> bool:
    texts = [text_of(cell).strip("()[]").casefold() for cell in row]
    has_number = any(letter.isdecimal() for text in texts for letter in text)
    return not has_number and any(text in UNITS and text not in ("g", "t") for text in texts[1:])
