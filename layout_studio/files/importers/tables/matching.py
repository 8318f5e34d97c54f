"""Decides which sheet, which list and which columns a table is for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from layout_studio.core.columns import Column
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Form
from layout_studio.core.problem import Problem
from layout_studio.core.ref import noun_of
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.tables.claims import matched
from layout_studio.files.importers.tables.finding import find_table, first_rows
from layout_studio.files.importers.tables.links import Ends, Matrix, find_matrix
from layout_studio.files.importers.tables.table import Table
from layout_studio.files.importers.wording import listed
from layout_studio.kinds.registry import kind_of


@dataclass(frozen=True)
class Match:
    """A sheet's table, read as the list `role`. `columns` goes from fields' names to columns."""

    sheet: str
    role: str
    form: Form
    table: Table
    columns: Mapping[str, int]
    matrix: Matrix | None = None

    @property
    def by_field(self) -> dict[Column, int]:
        return {one: self.columns[one.name] for one in self.form.fields if one.name in self.columns}

    @property
    def missing(self) -> list[str]:
        needed = () if self.matrix else (one.name for one in self.form.fields if one.required)
        return [name for name in needed if name not in self.columns]

    @property
    def fitness(self) -> tuple[bool, bool, int]:
        named_so = noun_of(self.role).split()[-1] in self.sheet.casefold()
        return not self.missing, named_so, len(self.columns)

    @property
    def is_evident(self) -> bool:
        """Whether the cells have headers at all, rather than values that resemble some."""
        if self.matrix:
            return not self.table.text(self.table.top, self.matrix.left).isalnum()
        headers = [header.text for header in self.table.headers]
        numbers = any(text[:1].isdecimal() for text in headers)
        return len(self.columns) > 1 and not numbers and self.table.body < len(self.table.rows)

    @property
    def notes(self) -> list[str]:
        if self.matrix:
            return []
        notes = [note for some, note in self.form.defaults if self.by_field.keys().isdisjoint(some)]
        if not self.table.has_header:
            notes.append(f"No header was found, so the entries start in row {self.table.body + 1}.")
        if unused := self._unused_headers():
            notes.append(f"Columns not used: {listed(unused)}.")
        return notes

    def _unused_headers(self) -> list[str]:
        """A column of sizes counts by its sides if some are used, and otherwise as a whole."""
        table, used = self.table, {*self.columns.values(), *self.table.unit_columns.values()}
        used |= {side.column for at, side in table.sides.items() if at in used}
        used |= {at for at, side in table.sides.items() if side.column not in used}
        return [one.text for at, one in enumerate(table.headers) if one.text and at not in used]

    def with_column(self, name: str, column: int | None) -> "Match":
        """The field gets this column, which no other field keeps, or none."""
        names = [one.name for one in self.form.fields]
        if name not in names:
            raise InputError(f'There is no field "{name}". Use: {", ".join(names)}.')
        others = {n: at for n, at in self.columns.items() if n != name and at != column}
        return replace(self, columns=others if column is None else {**others, name: column})

    def check_complete(self) -> None:
        if not (missing := self.missing):
            return
        advice = f"The table has no header. Choose by letter (--column {missing[0]}=B)."
        if self.table.has_header:
            row = f"Row {self.table.top + 1} has: {self.table.header_list}."
            advice = f"{row} Choose one (--column {missing[0]}=HEADER)."
        raise InputError(f"No column was found for: {', '.join(missing)}. {advice}")


def best_match(
    grids: Grids,
    problem: Problem,
    role: str | None = None,
    sheet: str | None = None,
    hints: tuple[str, ...] = (),
) -> Match:
    """Whichever of `role` and `sheet` is left open is chosen to suit the headers."""
    forms = kind_of(problem).forms(problem)
    if not forms:
        raise InputError(f"A {problem.kind} problem takes nothing from a table. Import a drawing.")
    if role and role not in forms:
        raise InputError(
            f"A {problem.kind} problem cannot take {role} from a table. Use: {', '.join(forms)}."
        )
    matches = [
        _match(grids, name, one, forms[one], problem, hints)
        for name in _sheets(grids, sheet)
        for one in ([role] if role else forms)
    ]
    return max(matches, key=lambda match: match.fitness)


def _sheets(grids: Grids, wish: str | None) -> list[str]:
    names = [name for name in grids.sheets if not wish or name.casefold() == wish.casefold()]
    if wish and not names:
        raise InputError(
            f'There is no sheet "{wish}". {grids.name} has: {", ".join(grids.sheets)}.'
        )
    if filled := [name for name in names if first_rows(grids.sheets[name])]:
        return filled
    raise InputError(f'The sheet "{wish}" is empty.' if wish else f"{grids.name} is empty.")


def _match(
    grids: Grids, sheet: str, role: str, form: Form, problem: Problem, hints: tuple[str, ...]
) -> Match:
    rows = grids.sheets[sheet]
    table = find_table(rows, form.fields, hints)
    columns = matched(table.headers, form.fields)
    for name, others in form.spare.items():
        # The sides of one cell stay together: "6x3" beside a depth needs both.
        if others <= {one for one, at in columns.items() if at not in table.sides}:
            columns.pop(name, None)
    match = Match(sheet, role, form, table, columns)
    if role == "links" and not hints:
        matrix = find_matrix(rows, Ends(problem))
        # Items called A and B look like the headers of a list, but only to a list's finder.
        if matrix and (match.missing or matrix.table.top <= table.top):
            return Match(sheet, role, form, matrix.table, {}, matrix)
    return match
