"""Links from a list or a from-to matrix. Whatever joins the same pair adds up."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from layout_studio.core.columns import is_blank, words_of
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Record
from layout_studio.core.problem import Problem
from layout_studio.files.importers.grid import Rows, text_of
from layout_studio.files.importers.tables.finding import (
    filled_rows,
    first_rows,
    is_total,
)
from layout_studio.files.importers.tables.headers import header_of
from layout_studio.files.importers.tables.numbers import number_in
from layout_studio.files.importers.tables.records import (
    Notation,
    decimal_marks,
    usual_mark,
)
from layout_studio.files.importers.tables.table import Table


class Ends:
    """The things that a link can join, by their names in any letter case."""

    def __init__(self, problem: Problem) -> None:
        ids = [one.id for group in ("items", "zones") for one in getattr(problem, group)]
        self._ids = set(ids)
        self._alike: dict[str, list[str]] = {}
        for name in ids:
            self._alike.setdefault(self._loosely(name), []).append(name)

    def __contains__(self, text: str) -> bool:
        return self._loosely(text) in self._alike

    def named_at(self, table: Table, row: int, column: int) -> str:
        text = table.text(row, column)
        alike = [text] if text in self._ids else self._alike.get(self._loosely(text), [])
        if len(alike) == 1:
            return alike[0]
        reason = f'there is no item or zone "{text}". Add the items before their links.'
        raise table.fault(
            row, column, f'"{text}" could be {" or ".join(alike)}.' if alike else reason
        )

    @staticmethod
    def _loosely(name: str) -> str:
        return " ".join(words_of(name)) or name


@dataclass(frozen=True)
class Matrix:
    """The names stand in the table's header, and down the column `left`."""

    table: Table
    left: int

    def records(self, ends: Ends, notation: Notation, separator: str) -> Iterator[Record]:
        table, left = self.table, self.left
        columns = [at for at in range(left + 1, len(table.headers)) if self._heads(table.top, at)]
        rows = [row for row in filled_rows(table.rows, table.body) if self._has_costs(row)]
        targets = {at: ends.named_at(table, table.top, at) for at in columns}
        marks = decimal_marks(table, rows, columns, notation)
        for row in rows:
            source = ends.named_at(table, row, left)
            for at, target in targets.items():
                if source != target and not is_blank(text := table.text(row, at)):
                    cost = self._cost(row, at, marks[at] or usual_mark(text, separator))
                    yield {"from": source, "to": target, "cost": cost}

    def _heads(self, row: int, column: int) -> bool:
        text = self.table.text(row, column)
        return bool(text) and not is_total(text)

    def _has_costs(self, row: int) -> bool:
        return self._heads(row, self.left) and any(
            map(text_of, self.table.rows[row][self.left + 1 :])
        )

    def _cost(self, row: int, column: int, mark: str | None) -> float:
        try:
            cost, word = number_in(self.table.cell(row, column), mark)
            if cost < 0 or word:
                raise InputError(f'"{self.table.text(row, column)}" is not a cost of 0 or more.')
        except InputError as error:
            raise self.table.fault(row, column, error) from None
        return cost


def find_matrix(rows: Rows, ends: Ends) -> Matrix | None:
    """The first row of names that the problem knows, or that come again down the left."""

    @cache
    def last_rows(column: int) -> dict[str, int]:
        return {text_of(row[column]): at for at, row in enumerate(rows) if column < len(row)}

    for top, below in pairwise(first_rows(rows)):
        first = [(at, text) for at, cell in enumerate(rows[below]) if (text := text_of(cell))]
        left = next((at for at, text in first[:2] if text in ends), first[0][0])
        head = list(rows[top])
        if left < len(head) and text_of(head[left]) in ends:  # A list's row, or no corner cell.
            if len(rows[below]) != len(head) + 1:
                continue
            head.insert(left, "")
        names = [text for text in map(text_of, head[left + 1 :]) if text]
        known = sum(last_rows(left).get(name, top) > top or name in ends for name in names)
        if known > len(names) / 2:
            headers = [header_of(text_of(cell)) for cell in head]
            return Matrix(Table([*rows[:top], head, *rows[top + 1 :]], top, below, headers), left)
    return None


def added_up(records: Iterable[Record], notes: list[str]) -> list[Record]:
    """One record for each pair that costs anything."""
    pairs: dict[frozenset[str], Record] = {}
    directed: dict[tuple[str, str], float] = {}
    for record in records:
        source, target = record.pop("from"), record.pop("to")
        if source == target:
            notes.append(f'A link from "{source}" to itself was skipped.')
        elif any(record.values()):
            directed[source, target] = record["cost"]
            pair = pairs.setdefault(frozenset((source, target)), {"from": source, "to": target})
            pair.update({n: float(f"{pair.get(n, 0) + cost:.12g}") for n, cost in record.items()})
    if directed and all(directed.get((b, a)) == cost for (a, b), cost in directed.items()):
        notes.append("Both directions have the same costs. They add up, so each link costs double.")
    return list(pairs.values())
