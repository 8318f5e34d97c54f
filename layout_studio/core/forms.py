"""How the rows of a table become the entries of one of a problem's lists."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from layout_studio.core.columns import FLOW, SOURCE, TARGET, Column
from layout_studio.core.errors import InputError
from layout_studio.core.value import Value

Record = dict[str, Any]


@dataclass(frozen=True)
class Form:
    """`prepare` turns a record into an `entry_type`'s fields; the rest pass under their names.

    `defaults` tells the user what happens if none of some fields has a column.
    `sides` gives an entry's lengths, by which users can tell that the units are right.
    `related` gets all records by their rows, and takes from them the entries of other lists.
    `spare` names fields that are matched to no column if all of some others have one.
    """

    entry_type: type[Value]
    fields: tuple[Column, ...]
    prepare: Callable[[Record], Record] = dict
    defaults: tuple[tuple[tuple[Column, ...], str], ...] = ()
    sides: Callable[[Any], Iterable[float]] = lambda _: ()
    related: Callable[[Mapping[int, Record]], Mapping[str, Sequence[Value]]] = lambda _: {}
    spare: Mapping[str, set[str]] = field(default_factory=dict)


def link_form(entry_type: type[Value], *more: Column) -> Form:
    ends = (replace(end, required=True, loose=True) for end in (SOURCE, TARGET))
    note = "No column gives a cost, so each link costs 1."
    return Form(entry_type, (*ends, FLOW, *more), defaults=(((FLOW,), note),))


@contextmanager
def in_row(row: int) -> Iterator[None]:
    """Adds the row, which counts from 0, to the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"Row {row + 1}: {error}") from None
