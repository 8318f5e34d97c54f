"""Excel workbooks. A formula counts as the value that was last calculated for it."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, pairwise
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from layout_studio.core.errors import InputError
from layout_studio.files.disk import MEGABYTE, read_bytes
from layout_studio.files.importers.archives import unzipped
from layout_studio.files.importers.grid import MOST_MEGABYTES, Cell, Grids, check_extent
from layout_studio.files.importers.survey import ReadOptions

MOST_UNZIPPED_MEGABYTES = 200
MOST_CELLS = 20_000_000
# openpyxl holds a whole row, a whole text or all the styles in memory at once.
MOST_MEGABYTES_AT_ONCE = 20
_LAST_ROW = 1_048_576  # Excel's
_ROW_OR_TEXT = re.compile(rb"<(?:\w+:)?(?:row|si)[ />]")


class _Tally:
    """The cells of all sheets. The empty ones before a value take memory too, but no XML."""

    def __init__(self, name: str) -> None:
        self._name, self._cells = name, 0

    def add(self, cells: int) -> None:
        self._cells += cells
        if self._cells > MOST_CELLS:
            raise InputError(f"{self._name} has more than {MOST_CELLS:,} cells.")


def read(path: Path, options: ReadOptions) -> Grids:
    data = read_bytes(path, MOST_MEGABYTES)
    try:
        _check_size(path.name, data)
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            return Grids(path.name, _sheets(path.name, data))
    except InputError:
        raise
    except Exception as error:  # What openpyxl raises depends on where the damage lies.
        raise InputError(
            f"{path.name} cannot be read: it is damaged, has a password or is not an XLSX file."
        ) from error


def _check_size(name: str, data: bytes) -> None:
    """From the bare XML, which takes a moment where reading it would take minutes."""
    for part, xml in unzipped(name, data, MOST_UNZIPPED_MEGABYTES).items():
        is_sheet = part.parent.name == "worksheets"
        if is_sheet:
            last_value = max(xml.rfind(b"</v>"), xml.rfind(b"</is>"), 0)
            check_extent(name, xml.count(b"<row ", 0, last_value), 0)
        is_read = is_sheet or part.name in ("sharedStrings.xml", "styles.xml", "workbook.xml")
        if is_read and _longest_piece(xml) > MOST_MEGABYTES_AT_ONCE * MEGABYTE:
            raise InputError(
                f"{name} has a row, a text or formatting of over {MOST_MEGABYTES_AT_ONCE} MB. "
                "Save the sheet as CSV."
            )


def _longest_piece(xml: bytes) -> int:
    starts = (found.start() for found in _ROW_OR_TEXT.finditer(xml))
    return max(end - start for start, end in pairwise(chain([0], starts, [len(xml)])))


def _sheets(name: str, data: bytes) -> dict[str, list[list[Cell]]]:
    """Hidden sheets come last."""
    sheets, tally = {}, _Tally(name)
    with _opened(data, values=True) as values, _opened(data, values=False) as formulas:
        for sheet in sorted(values.worksheets, key=lambda one: one.sheet_state != "visible"):
            rows, valueless = _values(name, sheet, tally)
            if valueless:
                _put_formulas(rows, valueless, formulas[sheet.title])
            sheets[sheet.title] = rows
    return sheets


def _opened(data: bytes, *, values: bool) -> closing[Any]:
    return closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values))


def _cells(sheet: Any, last_row: int) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Many programs state a wrong extent.
    return zip(range(last_row), sheet.iter_rows(), strict=False)


def _values(name: str, sheet: Any, tally: _Tally) -> tuple[list[list[Cell]], dict[int, list[int]]]:
    """The rows, and for some of them the columns that may hold a formula with no value."""
    rows: list[list[Cell]] = []
    valueless: dict[int, list[int]] = {}
    for index, cells in _cells(sheet, _LAST_ROW):
        tally.add(len(cells) or 1)
        row = [_plain(cell.value) for cell in cells]
        while row and row[-1] is None:
            row.pop()
        if row:  # Formatting alone often reaches far beyond the table.
            check_extent(name, index + 1, len(row))
            rows += [*([] for _ in range(index - len(rows))), row]
            if columns := [at for at, cell in enumerate(cells) if _lacks_value(cell)]:
                valueless[index] = columns
    return rows, valueless


def _lacks_value(cell: Any) -> bool:
    return cell is not EMPTY_CELL and cell.value is None and cell.data_type == "n"


def _put_formulas(rows: list[list[Cell]], valueless: dict[int, list[int]], sheet: Any) -> None:
    """A formula that was never calculated must not pass for an empty cell."""
    for index, cells in _cells(sheet, max(valueless) + 1):
        for at in valueless.get(index, ()):
            if (formula := cells[at].value) is not None:
                rows[index] += [None] * (at + 1 - len(rows[index]))
                rows[index][at] = getattr(formula, "text", str(formula))


def _plain(value: object) -> Cell:
    if value is None or isinstance(value, str | bool):
        return value
    return float(value) if isinstance(value, int | float) else str(value)
