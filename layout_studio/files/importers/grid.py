"""What a table file holds, before its columns have a meaning."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from layout_studio.core.errors import InputError

Cell = str | float | bool | None
Rows = Sequence[Sequence[Cell]]

MOST_ROWS = 200_000
MOST_COLUMNS = 2_000
MOST_MEGABYTES = 50


@dataclass(frozen=True)
class Grids:
    """Each sheet's rows, from A1 on, so that a message can name a cell as the user sees it."""

    name: str
    sheets: Mapping[str, Rows]
    notes: Sequence[str] = field(default_factory=list)
    separator: str = ""  # Of a text file


def text_of(cell: Cell) -> str:
    """The cell as a spreadsheet shows it, on one line and with single spaces."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = "" if cell is None else " ".join(str(cell).split())
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def column_letters(index: int) -> str:
    before, letter = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + letter)


def check_extent(name: str, rows: int, columns: int) -> None:
    for count, most, noun in ((rows, MOST_ROWS, "rows"), (columns, MOST_COLUMNS, "columns")):
        if count > most:
            raise InputError(f"{name} has more than {most:,} {noun}, the most that can be read.")
