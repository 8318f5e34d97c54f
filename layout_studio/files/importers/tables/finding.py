"""Finds the table in a sheet: its header, and which of the rows below hold entries."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, zip_longest

from layout_studio.core.columns import (
    SIZE,
    UNIT_SIZES,
    UNITS,
    Column,
    Sort,
    word_set,
    words_of,
)
from layout_studio.core.errors import InputError
from layout_studio.files.importers.grid import Cell, Rows, text_of
from layout_studio.files.importers.tables.claims import matched
from layout_studio.files.importers.tables.headers import Header, header_of, is_known_header
from layout_studio.files.importers.tables.sizes import side_headers, sides_in
from layout_studio.files.importers.tables.table import Side, Table

_ROWS_SEARCHED = 50
_BARE_NUMBER = re.compile(r"[-+]?\d[\d.,x×* ]*")
_UNIT_HEADER = re.compile("unit|uom|einheit|unidad|单位")
_UNIT_IN_A_TITLE = re.compile(r"(?:\b[ie]n |[(\[:] ?)(\w+)(?=\.?$|[)\],;/]| and | und )")
_TOTALS = word_set(
    "total totals subtotal grandtotal sum summe gesamt gesamtsumme zwischensumme insgesamt "
    "somme totaux soustotal totalgeneral suma totales 合计 总计"
)


def filled_rows(rows: Rows, start: int = 0) -> Iterator[int]:
    return (at for at in range(start, len(rows)) if any(map(text_of, rows[at])))


def first_rows(rows: Rows) -> list[int]:
    """Those among which the header is looked for."""
    return list(islice(filled_rows(rows), _ROWS_SEARCHED))


def is_total(text: str) -> bool:
    return "".join(words_of(text)) in _TOTALS


def starts_as_total(text: str) -> bool:
    return not _TOTALS.isdisjoint(words_of(text)[:1])


def find_table(rows: Rows, wanted: Sequence[Column], hints: Sequence[str] = ()) -> Table:
    """The header is the row that names most fields or `hints`, or else the first wide one."""
    hinted = {hint.casefold() for hint in hints if len(hint) > 1}

    def named(texts: Sequence[str]) -> int:
        found = matched([*map(header_of, texts)], (*wanted, SIZE))
        return len(found) + sum(text.casefold() in hinted for text in texts)

    def fitness(row: int) -> tuple[int, int]:
        texts = _texts(rows, row)
        words = sum(any(map(str.isalpha, text)) for text in texts)
        return (found, 0) if (found := named(texts)) > 1 else (0, words)

    if not (searched := first_rows(rows)):
        raise InputError("The table is empty.")
    top = max(searched, key=fitness)
    texts = _texts(rows, top)
    if _has_number(texts) and sum(is_known_header(t) or t.casefold() in hinted for t in texts) < 2:
        return _examined(_without_header(rows, searched))
    # A header may take two rows. In a tie the row above counts, but the one below is an entry.
    options = [(top, _stacked(rows, top)), (top, texts), (top + 1, _stacked(rows, top + 1))]
    top, texts = max((one for one in options if one[1]), key=lambda one: named(one[1]))
    body = top + 1
    if body < len(rows) and _holds_units(rows[body]):
        units = (text.strip("()[]") for text in _texts(rows, body))
        texts = [f"{t} ({u})" if u else t for t, u in zip_longest(texts, units, fillvalue="")]
        body += 1
    return _examined(Table(rows, top, body, [*map(header_of, texts)]))


def _texts(rows: Rows, row: int) -> list[str]:
    return [*map(text_of, rows[row])] if 0 <= row < len(rows) else []


def _has_number(texts: Sequence[str]) -> bool:
    return any(map(_BARE_NUMBER.fullmatch, texts))


def _without_header(rows: Rows, searched: Sequence[int]) -> Table:
    body = next(row for row in searched if _has_number(_texts(rows, row)))
    return Table(rows, body, body, [Header("")] * max(len(rows[row]) for row in searched))


def _stacked(rows: Rows, row: int) -> list[str]:
    """The headers of a row joined with those above, which may span several columns."""
    uppers, lowers = _texts(rows, row - 1), _texts(rows, row)
    if _has_number([*uppers, *lowers]) or sum(map(bool, uppers)) < 2 or not any(lowers):
        return []
    texts, spanning = [], ""
    for upper, lower in zip_longest(uppers, lowers, fillvalue=""):
        spanning = upper or (spanning if lower else "")
        ways = f"{lower} {spanning}".strip(), f"{spanning} {lower}".strip()
        texts.append(next(filter(is_known_header, ways), lower or upper))
    return texts


def _holds_units(row: Sequence[Cell]) -> bool:
    texts = [text_of(cell).strip("()[]").casefold() for cell in row]
    has_number = any(letter.isdecimal() for text in texts for letter in text)
    return not has_number and any(text in UNITS and text not in ("g", "t") for text in texts[1:])


def _examined(table: Table) -> Table:
    """With the columns that hold whole sizes or units, as their first cells show."""
    sample = list(islice(filled_rows(table.rows, table.body), _ROWS_SEARCHED))
    headers, unit_columns = list(table.headers), {}
    sides: dict[int, Side] = {}
    for at, header in enumerate(table.headers):
        cells = {table.cell(row, at) for row in sample} - {header.text}
        if count := sides_in(cells):
            sides |= {len(headers) + place: Side(at, place, count) for place in range(count)}
            headers += side_headers(header, count)
            headers[at] = Header(header.text)
        elif _UNIT_HEADER.search(header.text.casefold()) and (sort := _sort_of_units(cells)):
            unit_columns[sort] = at
            headers[at] = Header(header.text)
    unit = _title_unit(table)
    return replace(table, headers=headers, sides=sides, unit_columns=unit_columns, title_unit=unit)


def _sort_of_units(cells: set[Cell]) -> Sort | None:
    units = {UNITS.get(text.casefold()) for text in map(text_of, cells) if text}
    return next((sort for sort, known in UNIT_SIZES.items() if units and units <= {*known}), None)


def _title_unit(table: Table) -> str | None:
    """From a remark above the header, such as "All sizes in mm"."""
    texts = (text_of(cell).casefold() for row in table.rows[: table.top] for cell in row)
    units = {UNITS.get(word) for text in texts for word in _UNIT_IN_A_TITLE.findall(text)}
    lengths = [unit for unit in UNIT_SIZES[Sort.LENGTH] if unit in units]
    return lengths[0] if len(lengths) == 1 else None
