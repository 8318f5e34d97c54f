"""Tables as text: CSV in its many dialects, and cells from the clipboard."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from itertools import islice
from pathlib import Path

from layout_studio.core.errors import InputError
from layout_studio.files.disk import read_bytes
from layout_studio.files.importers.grid import MOST_MEGABYTES, Grids, check_extent
from layout_studio.files.importers.survey import ReadOptions
from layout_studio.files.importers.tables.decoding import decoded
from layout_studio.files.importers.tables.headers import is_known_header

_SEPARATORS = "\t;|,"  # In a tie the comma loses, since it also stands in numbers and prose.
_ROWS_SAMPLED = 100
_KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([-+=@].*)""")


def read(path: Path, options: ReadOptions) -> Grids:
    data = read_bytes(path, MOST_MEGABYTES)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook, not text. Save it as XLSX or CSV.")
    text, guessed = decoded(data)
    if "\0" in text:
        raise InputError(f"{path.name} is not a text file.")
    note = f"{path.name} was read as {guessed}. If names look wrong, save it as UTF-8."
    return replace(from_text(path.name, text), notes=[note] if guessed else [])


def from_text(name: str, text: str) -> Grids:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if declared := re.match(r'"?sep=([^"\r\n])"?[,;\t]*(\r\n|\r|\n)', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda one: _fitness(text, one))
    return Grids(name, {name: _rows(name, text, separator)}, separator=separator)


def _fitness(text: str, separator: str) -> tuple[int, int]:
    """How many headers the separator lays bare, and how many rows it cuts to one width."""
    lines = io.StringIO(text[: csv.field_size_limit()], newline=None)
    sample = islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), _ROWS_SAMPLED)
    rows = [row for row in sample if len(row) > 1]
    headers = max((sum(map(is_known_header, row)) for row in rows), default=0)
    return headers if headers > 1 else 0, max(Counter(map(len, rows)).values(), default=0)


def _rows(name: str, text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    # A quote that is never closed swallows all that follows, and so this last line too.
    lines = io.StringIO(text + "\n\0", newline=None)
    wraps = '="' in text or "'" in text
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "):
            rows.append([_unwrapped(cell) for cell in row] if wraps else row)
            check_extent(name, len(rows) - 1, len(row))
    except csv.Error:
        raise InputError(
            f"Row {len(rows) + 1} of {name} cannot be read. Is a quotation mark left open?"
        ) from None
    if rows.pop() != ["\0"]:
        raise InputError(f"Row {len(rows) + 1} of {name} has a quotation mark that is left open.")
    return rows


def _unwrapped(cell: str) -> str:
    """Programs write ="007" or '=1+1, so that a spreadsheet keeps it as text."""
    return "".join(text.groups("")) if (text := _KEPT_AS_TEXT.fullmatch(cell)) else cell
