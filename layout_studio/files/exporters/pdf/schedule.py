"""The tables, flowing down columns and over pages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF

from layout_studio.core.table import Cell, Table
from layout_studio.core.value import Point
from layout_studio.files.exporters.pdf.paper import Box
from layout_studio.files.exporters.pdf.pen import BODY, HEADING, STRONG, Pen, Type, one_line
from layout_studio.rendering.palette import LIGHT

_INSET = 7
_ROW_SPACE = 4
_GUTTER = 30
_TITLE_HEIGHT = 28
_WIDEST_TEXT = 280
_MOST_LINES = 20
_MOST_DECIMALS = 3
_NOISE = 1e-9
_FEWEST_ROWS = 3  # A table does not start where fewer would follow its header.

_Row = list[list[str]]  # The lines of each cell.


class SetTable:
    """A table with its text wrapped. One that is wider than `room` shrinks by `zoom`."""

    def __init__(self, pen: Pen, table: Table, room: float) -> None:
        self.title = table.title
        columns = list(zip(*table.rows, strict=True))
        self.numeric = [any(not isinstance(cell, str) for cell in cells) for cells in columns]
        headers, texts = list(map(one_line, table.headers)), list(map(_texts, columns))
        self.widths = [_column_width(pen, *column) for column in zip(headers, texts, strict=True)]
        self.header = self._wrapped(pen, headers, STRONG)
        self.rows = [self._wrapped(pen, row, BODY) for row in zip(*texts, strict=True)]
        self.width = sum(self.widths) + 2 * _INSET * len(self.widths)
        self.zoom = min(1, room / self.width)

    def _wrapped(self, pen: Pen, texts: Sequence[str], style: Type) -> _Row:
        pairs = zip(texts, self.widths, strict=True)
        return [pen.wrap(text, style, width, _MOST_LINES) for text, width in pairs]

    def height(self, rows: Sequence[_Row]) -> float:
        return self.zoom * (_TITLE_HEIGHT + sum(map(_height, [self.header, *rows])))


class Block(NamedTuple):
    """A run of rows under the table's title and header."""

    table: SetTable
    rows: list[_Row]
    origin: Point
    continued: bool


def paginated(pen: Pen, tables: Sequence[Table], body: Box) -> list[list[Block]]:
    pages: list[list[Block]] = []
    x, y, next_x = body.right, body.bottom, body.right
    for table in (SetTable(pen, one, body.width) for one in tables if one.rows):
        first, width = 0, table.width * table.zoom
        while first < len(table.rows):
            opening = table.height(table.rows[first : first + _FEWEST_ROWS])
            if y + opening > body.bottom or x + width > body.right + 1:
                x, y = next_x, body.y
                if x + width > body.right + 1:
                    x = next_x = body.x
                    pages.append([])
            rows = list(_fitting_rows(table, first, body.bottom - y))
            pages[-1].append(Block(table, rows, (x, y), continued=first > 0))
            first += len(rows)
            y, next_x = y + table.height(rows) + _GUTTER, max(next_x, x + width + _GUTTER)
    return pages


def paint_block(pen: Pen, block: Block) -> None:
    table = block.table
    with pen.moved(block.origin, zoom=table.zoom):
        title = table.title + (" (continued)" if block.continued else "")
        pen.write_within(title, Box(0, 0, table.width, _TITLE_HEIGHT), HEADING)
        y: float = _TITLE_HEIGHT
        placed = []
        for index, row in enumerate([table.header, *block.rows]):
            if index % 2 == 0:
                pen.fill(Box(0, y, table.width, _height(row)), LIGHT.panel if index else LIGHT.rule)
            placed.append((row, y))
            y += _height(row)
        pen.line((0, y), (table.width, y))
        _write_rows(pen, table, placed[:1], STRONG)
        _write_rows(pen, table, placed[1:], BODY)


def _write_rows(pen: Pen, table: SetTable, rows: list[tuple[_Row, float]], style: Type) -> None:
    pen.use(style)
    for row, y in rows:
        x: float = _INSET
        for lines, width, numeric in zip(row, table.widths, table.numeric, strict=True):
            for index, line in enumerate(lines):
                start = x + width - pen.width(line, style) if numeric else x
                pen.painter.drawText(QPointF(start, y + (index + 0.92) * style.leading), line)
            x += width + 2 * _INSET


def _fitting_rows(table: SetTable, first: int, room: float) -> Iterator[_Row]:
    room -= table.height([])
    for at in range(first, len(table.rows)):
        room -= table.zoom * _height(table.rows[at])
        if room < 0 and at > first:
            return
        yield table.rows[at]


def _column_width(pen: Pen, header: str, cells: Sequence[str]) -> float:
    widest = max(pen.width(text, BODY) for text in cells)
    return min(max(widest, pen.width(header, STRONG)), _WIDEST_TEXT)


def _height(row: _Row) -> float:
    return max(map(len, row)) * BODY.leading + _ROW_SPACE


def _texts(column: Sequence[Cell]) -> list[str]:
    """Numbers get as many decimals as any in the column needs, so that they line up."""
    numbers = {cell for cell in column if not isinstance(cell, str)}
    most = _MOST_DECIMALS + (max(map(abs, numbers), default=0) < 10)
    decimals = max((len(f"{n:.{most}f}".rstrip("0").partition(".")[2]) for n in numbers), default=0)

    def text(cell: Cell) -> str:
        if isinstance(cell, str):
            return one_line(cell)
        lost = abs(cell) > _NOISE and not round(cell, most)
        return f"{cell:.2g}" if lost else f"{round(cell, decimals) + 0:,.{decimals}f}"

    return list(map(text, column))
