"""What an order list implies beyond its exhibitors: stand types, and who stands beside whom."""

import re
from collections.abc import Iterator, Mapping

from layout_studio.core.columns import words_of
from layout_studio.core.errors import InputError
from layout_studio.core.forms import Record, in_row
from layout_studio.core.links import Spacing
from layout_studio.core.value import UnusedNames, Value
from layout_studio.kinds.fair.problem import FairProblem, StandType

Size = tuple[float, float]

_SIDES_OPEN = {
    word: sides
    for sides, words in enumerate(
        (
            "1 row inline linear standard reihe reihenstand",
            "2 corner eck ecke eckstand angle esquina",
            "3 peninsula head end endcap kopf kopfstand",
            "4 island block blockstand insel inselstand ilot isla",
        ),
        1,
    )
    for word in words.split()
}
_AISLES_APART = 2  # "Not next to" also rules out the stand straight across the aisle.


def orders(problem: FairProblem, records: Mapping[int, Record]) -> dict[str, list[Value]]:
    """Leaves in each record only an exhibitor's own fields."""
    types = list(problem.stand_types)
    names = [one.id for one in problem.exhibitors] + [zone.id for zone in problem.zones]
    names += [record["id"] for record in records.values()]
    known = {_loosely(name): name for name in names} | {name: name for name in names}
    spare = UnusedNames([*problem.ids(), *names])
    rules: dict[frozenset[str], Spacing] = {}
    for row, record in records.items():
        with in_row(row):
            _settle_type(record, types, spare)
            rules |= {rule.ends: rule for rule in _spacing(problem, record, known)}
    return {"stand_types": [*types[len(problem.stand_types) :]], "spacing": [*rules.values()]}


def size_in(record: Record) -> Size | None:
    """Takes out its depth and frontage. Of two sides that are not told apart, the longer fronts."""
    length, frontage, depth = (record.pop(name, None) for name in ("length", "frontage", "depth"))
    if depth and (frontage or length):
        return depth, frontage or length
    if length and frontage:
        return min(length, frontage), max(length, frontage)
    if length or frontage or depth:
        raise InputError("a stand's size needs two sides, such as 3x6.")
    return None


def size_name(size: Size) -> str:
    return f"{size[0]:.4g} x {size[1]:.4g}"


def sides_open(text: str) -> int:
    if (sides := _sides_named(text)) is None:
        raise InputError(f'"{text}" is not 1 to 4 open sides, or row, corner, peninsula or island.')
    return sides


def _sides_named(text: str) -> int | None:
    return next((_SIDES_OPEN[word] for word in words_of(text) if word in _SIDES_OPEN), None)


def _settle_type(record: Record, types: list[StandType], spare: UnusedNames) -> None:
    """A type goes by its name, or else by its size, and is added if there is none such."""
    size, said = size_in(record), record.pop("type", "")
    if "open_sides" in record:
        record["open_sides"] = sides_open(record["open_sides"])
    fitting = [one for one in types if size is None or any(_same(size, s) for s in one.sizes)]
    if named := [one for one in fitting if _loosely(one.id) == _loosely(said)]:
        record["type"] = named[0].id
        return
    if sides := _sides_named(re.sub(r"\d", "", said)):
        record.setdefault("open_sides", sides)
    elif said and size is None:
        raise InputError(f'there is no stand type "{said}". Import the types first, or give sizes.')
    if size is None:
        return
    if not fitting:
        fitting = [StandType(id=spare.take(size_name(size)), size=size)]
        types += fitting
    record["type"] = min(fitting, key=lambda one: one.open_sides).id


def _spacing(problem: FairProblem, record: Record, known: Mapping[str, str]) -> Iterator[Spacing]:
    apart = _AISLES_APART * (problem.aisle or problem.stand.frontage)
    for column, limits in (("not_next_to", {"least": apart}), ("next_to", {"most": 0.0})):
        text = record.pop(column, "")
        # A name may itself hold a comma, as "Acme, Inc." does.
        parts = re.split(r"[;\n]", text)
        names = (n for p in parts for n in ([p] if _loosely(p) in known else p.split(",")))
        for name in filter(None, map(str.strip, names)):
            if (other := known.get(name) or known.get(_loosely(name))) is None:
                raise InputError(f'there is no exhibitor or zone "{name}".')
            if other != record["id"]:
                yield Spacing(source=record["id"], target=other, **limits)


def _same(one: Size, other: Size) -> bool:
    return all(abs(a - b) <= 1e-6 * a for a, b in zip(one, other, strict=True))


def _loosely(name: str) -> str:
    return "".join(words_of(name.replace("×", "x")))
