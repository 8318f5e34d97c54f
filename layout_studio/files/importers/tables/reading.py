"""From a file's sheets and the user's choices to the entries of one list."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from pydantic import ValidationError

from layout_studio.core.errors import InputError
from layout_studio.core.forms import Form, Record, in_row
from layout_studio.core.problem import Problem
from layout_studio.core.ref import noun_of
from layout_studio.core.units import counted
from layout_studio.core.value import UnusedNames, Value, explain
from layout_studio.editing.entries import with_added
from layout_studio.files.importers.grid import MOST_ROWS, Grids
from layout_studio.files.importers.tables.finding import filled_rows
from layout_studio.files.importers.tables.links import Ends, added_up
from layout_studio.files.importers.tables.matching import Match
from layout_studio.files.importers.tables.records import Notation, RecordReader
from layout_studio.project import Project


@dataclass(frozen=True)
class Entries:
    """What a table adds to the list `role`, and what the user should know about it."""

    role: str
    values: Sequence[Value]
    notes: Sequence[str]
    units_assumed: bool
    related: Mapping[str, Sequence[Value]]  # What they bring along for other lists.

    def added_to(self, project: Project, index: int) -> Project:
        scenario, lists = project.scenarios[index], {self.role: self.values, **self.related}
        for group in dict.fromkeys([*scenario.problem.named_groups, *lists]):  # Referrers last.
            if lists.get(group):
                scenario = with_added(scenario, group, lists[group])
        return project.with_scenario(index, scenario)


def read_entries(
    grids: Grids, match: Match, problem: Problem, notation: Notation, *, fold: bool = False
) -> Entries:
    """Raises InputError for the first cell that is wrong or in doubt."""
    notes, units_assumed = [*grids.notes, *match.notes], False
    related: Mapping[str, Sequence[Value]] = {}
    if len(grids.sheets) > 1:
        notes.append(f'Of {counted(len(grids.sheets), "sheet")}, "{match.sheet}" was read.')
    if match.matrix:
        records = match.matrix.records(Ends(problem), notation, grids.separator)
        values = [match.form.entry_type(**one) for one in added_up(records, notes)]
    elif next(filled_rows(match.table.rows, match.table.body), None) is None:
        values = []
    else:
        match.check_complete()
        reader = RecordReader(match.table, match.by_field, notation, problem.units, grids.separator)
        if match.role == "links":
            values = _listed_links(match, reader.records(), Ends(problem), notes)
        else:
            named = _named_records(match, reader.records(), problem, notes, fold)
            related = match.form.related(dict(named))
            values = [_entry(match.form, row, record) for row, record in named]
        notes, units_assumed = [*reader.notes, *notes], reader.units_assumed
    if not values:
        raise InputError(f"{grids.name} has no {match.role} below its header.")
    return Entries(match.role, values, list(dict.fromkeys(notes)), units_assumed, related)


def _listed_links(
    match: Match, rows: Iterable[tuple[int, Record]], ends: Ends, notes: list[str]
) -> list[Value]:
    def resolved(row: int, record: Record) -> Record:
        if "cost" in match.columns and "cost" not in record:
            raise match.table.fault(row, match.columns["cost"], "a value is missing.")
        names = {end: ends.named_at(match.table, row, match.columns[end]) for end in ("from", "to")}
        return {"cost": 1.0, **record, **names}

    records = added_up((resolved(row, record) for row, record in rows), notes)
    return [match.form.entry_type(**record) for record in records]


def _named_records(
    match: Match,
    rows: Iterable[tuple[int, Record]],
    problem: Problem,
    notes: list[str],
    fold: bool,
) -> list[tuple[int, Record]]:
    form, stem = match.form, noun_of(match.role).capitalize()
    records = {row: _prepared(form, row, record) for row, record in rows}
    if "quantity" not in form.entry_type.model_fields:
        listed = _repeated(records)
    else:
        listed = list((_folded(records) if fold else records).items())
    wishes = [record.get("id", f"{stem} {n}") for n, (_, record) in enumerate(listed, 1)]
    names = _distinct(wishes, set(problem.ids()))
    if renamed := [(old, new) for old, new in zip(wishes, names, strict=True) if old != new]:
        notes.append(
            f"{counted(len(renamed), 'repeated name')} got a number, "
            f'as "{renamed[0][0]}" became "{renamed[0][1]}".'
        )
    return [
        (row, {**record, "id": name}) for (row, record), name in zip(listed, names, strict=True)
    ]


def _distinct(wishes: Sequence[str], taken: set[str]) -> list[str]:
    """A repeat never takes the name of a later row, which links may refer to."""
    spare, names = UnusedNames([*taken, *wishes]), []
    for wish in wishes:
        names.append(spare.take(f"{wish} 2") if wish in taken else wish)
        taken.add(wish)
    return names


def _prepared(form: Form, row: int, record: Record) -> Record:
    with in_row(row):
        return form.prepare(record)


def _entry(form: Form, row: int, record: Record) -> Value:
    try:
        return form.entry_type.model_validate(record)
    except ValidationError as error:
        raise InputError(f"Row {row + 1}: {explain(error, record)}.") from None


def _folded(records: Mapping[int, Record]) -> dict[int, Record]:
    """Rows that differ only in name and quantity become the first of them."""
    firsts: dict[str, int] = {}
    folded: dict[int, Record] = {}
    for row, record in records.items():
        key = repr(sorted(pair for pair in record.items() if pair[0] not in ("id", "quantity")))
        first = folded.setdefault(firsts.setdefault(key, row), {**record, "quantity": 0})
        first["quantity"] += record.get("quantity", 1)
    return folded


def _repeated(records: Mapping[int, Record]) -> list[tuple[int, Record]]:
    """For entries that have no quantity of their own: one for each piece."""
    listed: list[tuple[int, Record]] = []
    for row, record in records.items():
        copies = record.pop("quantity", 1)
        if len(listed) + copies > MOST_ROWS:
            raise InputError(f"Row {row + 1}: the quantities add up to more than {MOST_ROWS:,}.")
        listed += [(row, record)] * copies
    return listed
