"""Excel workbooks. A formula counts as the value that was last calculated for it."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL

from layout_studio.core.errors import InputError
from layout_studio.files.importers.grid import Cell, Grids, check_extent, table_bytes
from layout_studio.files.importers.survey import ReadOptions

MOST_MEGABYTES_UNZIPPED = 200
MOST_CELLS = 20_000_000
_LAST_ROW = 1_048_576  # Excel's


def read(path: Path, options: ReadOptions) -> Grids:
    data = table_bytes(path)
    try:
        _check_unzipped_size(path.name, data)
        with warnings.catch_warnings(action="ignore"):  # They are about styles and extensions.
            return Grids(path.name, _sheets(path.name, data))
    except InputError:
        raise
    except Exception as error:  # What openpyxl raises depends on where the damage lies.
        raise InputError(
            f"{path.name} cannot be read: it is damaged, has a password or is not an XLSX file."
        ) from error


def _check_unzipped_size(name: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_MEGABYTES_UNZIPPED * 2**20:
            raise InputError(
                f"{name} is too large: a workbook may unzip to {MOST_MEGABYTES_UNZIPPED} MB."
            )


def _sheets(name: str, data: bytes) -> dict[str, list[list[Cell]]]:
    """Hidden sheets come last."""
    sheets = {}
    with _opened(data, values=True) as values, _opened(data, values=False) as formulas:
        for sheet in sorted(values.worksheets, key=lambda one: one.sheet_state != "visible"):
            rows, valueless = _values(name, sheet)
            if valueless:
                _put_formulas(rows, valueless, formulas[sheet.title])
            sheets[sheet.title] = rows
    return sheets


def _opened(data: bytes, *, values: bool) -> closing[Any]:
    return closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=values))


def _cells(sheet: Any, last_row: int) -> Iterator[tuple[int, Any]]:
    sheet.reset_dimensions()  # Many programs state a wrong extent.
    return zip(range(last_row), sheet.iter_rows(), strict=False)


def _values(name: str, sheet: Any) -> tuple[list[list[Cell]], dict[int, list[int]]]:
    """The rows, and for some of them the columns that may hold a formula with no value."""
    rows: list[list[Cell]] = []
    valueless: dict[int, list[int]] = {}
    seen = 0
    for index, cells in _cells(sheet, _LAST_ROW):
        if (seen := seen + len(cells)) > MOST_CELLS:
            raise InputError(f"{name} has a sheet of more than {MOST_CELLS:,} cells.")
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
