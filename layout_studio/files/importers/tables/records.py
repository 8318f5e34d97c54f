"""Reads a table's rows as values for fields, in the project's units."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

from layout_studio.core.columns import UNIT_SIZES, UNITS, Column, Sort, is_blank
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Record
from layout_studio.core.units import METRES, Unit
from layout_studio.files.importers.grid import Cell, text_of
from layout_studio.files.importers.tables.finding import (
    filled_rows,
    is_total,
    starts_as_total,
)
from layout_studio.files.importers.tables.numbers import (
    decimal_mark_in,
    number_in,
    reads_either_way,
)
from layout_studio.files.importers.tables.table import Table
from layout_studio.files.importers.wording import listed

_PIECES = frozenset(("x", "pc", "pcs", "pieces", "ea", "st", "stk", "stück", "uds"))


@dataclass(frozen=True)
class Notation:
    """What the user says about the numbers. It overrules the headers, but not a cell's own unit."""

    length_unit: str | None = None
    mass_unit: str | None = None
    decimal_mark: str | None = None


@dataclass
class RecordReader:
    """`columns` gives each field's column. `notes` gathers what was assumed or skipped."""

    table: Table
    columns: Mapping[Column, int]
    notation: Notation
    units: Unit
    separator: str
    notes: dict[str, None] = field(default_factory=dict)
    units_assumed: bool = False  # For some length

    def __post_init__(self) -> None:
        self._rows = list(self._entry_rows())
        numeric = [at for one, at in self.columns.items() if one.sort is not Sort.TEXT]
        self._marks = decimal_marks(self.table, self._rows, numeric, self.notation)

    def records(self) -> Iterator[tuple[int, Record]]:
        """Each row that holds an entry, with the values of its cells that are not empty."""
        # Long lists repeat their values, so each is read once.
        readers = [
            (one, column, lru_cache(None, typed=True)(partial(self._value, one, column)))
            for one, column in self.columns.items()
        ]
        for row in self._rows:
            record = {}
            units = {sort: self.table.text(row, at) for sort, at in self.table.unit_columns.items()}
            for one, column, read in readers:
                try:
                    unit = units.get(one.sort, "") if units else ""
                    if (value := read(self.table.cell(row, column), unit)) is not None:
                        record[one.name] = value
                    elif one.required:
                        raise InputError("a value is missing.")
                except InputError as error:
                    raise self.table.fault(row, column, error) from None
            yield row, record

    def _entry_rows(self) -> Iterator[int]:
        table, skipped = self.table, []
        for row in filled_rows(table.rows, table.body):
            if self._is_aside(row):
                skipped.append(row + 1)
                continue
            if self.separator == "," and any(map(text_of, table.rows[row][table.width :])):
                raise InputError(
                    f"Row {row + 1} has more cells than the header. "
                    "A name or number that holds a comma needs quotation marks."
                )
            yield row
        if skipped:
            self.notes[f"Rows skipped as totals, headings or remarks: {listed(skipped)}."] = None

    def _is_aside(self, row: int) -> bool:
        table = self.table
        texts = [text for text in map(text_of, table.rows[row]) if text]
        if is_total(texts[0]) or texts[0].startswith("# "):
            return True
        repeats = (table.cell(row, at) == table.cell(table.top, at) for at in self.columns.values())
        if table.has_header and all(repeats):
            return True
        if len(texts) == 1 < len(self.columns) and not texts[0][0].isdecimal():
            return True
        if self._has(row, Sort.LENGTH):
            return False
        lacks_sizes = any(one.sort is Sort.LENGTH for one in self.columns)
        return not self._has(row, Sort.TEXT) or (lacks_sizes and starts_as_total(texts[0]))

    def _has(self, row: int, sort: Sort) -> bool:
        return any(self.table.text(row, at) for one, at in self.columns.items() if one.sort is sort)

    def _value(self, one: Column, column: int, cell: Cell, row_unit: str) -> str | float | None:
        text = text_of(cell)
        if one.sort is Sort.TEXT:
            return text or None
        if is_blank(text):
            if one.sort is not Sort.LENGTH:  # Each shape on a rack has sizes of its own.
                name = self.table.column_name(column)
                self.notes[f"Column {name} has cells with no value, which get the default."] = None
            return None
        value, word = number_in(cell, self._mark(text, column))
        if (value < 0 and not one.signed) or (value == 0 and one.positive):
            raise InputError(f"{text} should be {'more than 0' if one.positive else '0 or more'}.")
        if one.sort in UNIT_SIZES:
            unit = word or self._unit(one.sort, column, row_unit)
            return float(f"{value * self._factor(one.sort, unit.casefold()):.12g}")
        if word and not (one.sort is Sort.COUNT and word.casefold() in _PIECES):
            raise InputError(f'"{text}" is not a number.')
        if one.sort is Sort.COUNT and not value.is_integer():
            raise InputError(f"{text} should be a whole number.")
        return int(value) if one.sort is Sort.COUNT else value

    def _mark(self, text: str, column: int) -> str | None:
        mark = self._marks[column] or usual_mark(text, self.separator)
        inferred = mark and not self.notation.decimal_mark
        if inferred and (mark == "," or "," in text) and reads_either_way(text):
            word = "comma" if mark == "," else "point"
            self.notes[f"Going by the other numbers, the decimal mark is a {word}."] = None
        return mark

    def _factor(self, sort: Sort, word: str) -> float:
        unit = UNITS.get(word, word)
        if unit not in UNIT_SIZES[sort]:
            known = ", ".join(UNIT_SIZES[sort])
            raise InputError(f'"{unit}" is not one of the units of {sort.name.lower()}: {known}.')
        return UNIT_SIZES[sort][unit] / (METRES[self.units] if sort is Sort.LENGTH else 1)

    def _unit(self, sort: Sort, column: int, row_unit: str) -> str:
        """For the cells of this column that give none."""
        headers, is_length = self.table.headers, sort is Sort.LENGTH
        header = headers[column]
        chosen = self.notation.length_unit if is_length else self.notation.mass_unit
        if chosen and header.unit not in (None, chosen):
            self.notes[f'"{header.text}" was read in {chosen}, as chosen.'] = None
        if unit := chosen or header.unit or row_unit:
            return unit
        stated = {headers[at].unit for one, at in self.columns.items() if one.sort is sort} - {None}
        usual = (self.table.title_unit or self.units) if is_length else "kg"
        unit = (stated.pop() if len(stated) == 1 else None) or usual
        self.units_assumed |= is_length
        what, option = ("Lengths", "--units") if is_length else ("Masses", "--mass-units")
        self.notes[f"{what} with no unit were read in {unit}. Check this ({option})."] = None
        return unit


def decimal_marks(
    table: Table, rows: Sequence[int], columns: Sequence[int], notation: Notation
) -> dict[int, str | None]:
    """For each column: the mark that was chosen, or that it shows, or that the table shows."""
    cells = {at: {table.cell(row, at) for row in rows} for at in columns}
    common = decimal_mark_in(cell for column in cells.values() for cell in column)
    return {at: notation.decimal_mark or decimal_mark_in(cells[at]) or common for at in columns}


def usual_mark(text: str, separator: str) -> str | None:
    """Where commas part the cells, 1.250 has a decimal point. "1,250" stays in doubt."""
    return "." if separator == "," and "," not in text else None
