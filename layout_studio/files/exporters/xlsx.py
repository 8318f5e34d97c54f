"""XLSX: a summary, and a sheet for each of a kind's tables."""

import io
from collections.abc import Iterable
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter

from layout_studio.core.table import Cell, Table
from layout_studio.core.units import Measure
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.exporters.plain_text import printable

_ROWS_MEASURED = 200
_WIDEST_COLUMN = 60
_BOLD = Font(bold=True)


class _SheetInMemory(WorksheetWriter):  # type: ignore[misc]
    """openpyxl would use a temporary file, and on a full disk leave it and print tracebacks."""

    def cleanup(self) -> None:
        pass


class _Archive(ZipFile):
    def write(self, sheet: io.BytesIO, name: str) -> None:  # type: ignore[override]
        self.writestr(name, sheet.getvalue())


def encode(content: ExportContent) -> bytes:
    book = Workbook(write_only=True)
    for table in (*content.tables, _summary(content)):
        sheet = book.create_sheet(table.title)
        sheet.freeze_panes = "A2"
        columns = zip(table.headers, *table.rows[:_ROWS_MEASURED], strict=True)
        for number, cells in enumerate(columns, 1):
            width = max(len(cell if isinstance(cell, str) else f"{cell:.8g}") for cell in cells)
            column = sheet.column_dimensions[get_column_letter(number)]
            column.width = min(width + 3, _WIDEST_COLUMN)
        sheet._writer = _SheetInMemory(sheet, io.BytesIO())
        sheet._writer.write_top()
        sheet.append(_cells(sheet, table.headers, _BOLD))
        for row in table.rows:
            sheet.append(_cells(sheet, row))
    data = io.BytesIO()
    ExcelWriter(book, _Archive(data, "w", ZIP_DEFLATED)).save()
    return data.getvalue()


def _summary(content: ExportContent) -> Table:
    rows: list[tuple[Cell, ...]] = [
        ("Project", content.project.name, ""),
        ("Scenario", content.scenario.name, ""),
        *(("Warning", warning, "") for warning in content.warnings),
    ]
    for figure in content.figures:
        value = figure.value * (100 if figure.measure is Measure.SHARE else 1)
        rows.append((figure.label, value, figure.measure.suffix(content.project.units).strip()))
    return Table("Summary", ("Figure", "Value", "Unit"), rows)


def _cells(sheet: Any, values: Iterable[Cell], font: Font | None = None) -> list[Any]:
    cells = []
    for value in values:
        cell = WriteOnlyCell(sheet, printable(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type = "s"  # Or openpyxl would take "=1+1" for a formula.
        if font:
            cell.font = font
        cells.append(cell)
    return cells
