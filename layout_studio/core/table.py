"""Schedules: a layout as rows for a spreadsheet."""

from collections.abc import Set
from dataclasses import dataclass
from itertools import compress

Cell = str | float


@dataclass(frozen=True)
class Table:
    """Text cells are users' words and must stay text in every output."""

    title: str
    headers: tuple[str, ...]
    rows: list[tuple[Cell, ...]]

    def without(self, headers: Set[str]) -> "Table":
        if all(kept := [header not in headers for header in self.headers]):
            return self
        rows = [tuple(compress(row, kept)) for row in self.rows]
        return Table(self.title, tuple(compress(self.headers, kept)), rows)
