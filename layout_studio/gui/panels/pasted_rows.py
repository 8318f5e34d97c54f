"""Works out which entry of a list each pasted row is meant for, and which field each cell."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from layout_studio.core.units import METRES, Measure
from layout_studio.gui.kit.editor import Group
from layout_studio.gui.kit.fields import Field, Number

Cells = Sequence[Sequence[str]]
Row = list[tuple[Field, str]]


class Block(NamedTuple):
    """`unused` has the headers that name no field."""

    rows: list[Row]
    unused: list[str]


def block_of(cells: Cells, group: Group, column: int, names: Sequence[str]) -> Block:
    """Columns go by their headers if the first row holds some, or else from `column` on."""
    fields, corner = group.fields, cells[0][0].strip()
    headed = corner.casefold() in (fields[0].label.casefold(), "name") and corner not in names
    if not (headed and len(cells) > 1 and len(cells[0]) > 1):
        return Block([list(zip(fields[column:], texts, strict=False)) for texts in cells], [])
    columns = {0: (fields[0], "")}
    for known in (fields[1:], group.pasted_fields):  # The latter may build on the former.
        for at, header in enumerate(cells[0][1:], 1):
            if found := _headed(header, known):
                columns[at] = found
    rows = [
        [
            (field, f"{texts[at]} {unit}" if unit and texts[at].strip() else texts[at])
            for at, (field, unit) in columns.items()
            if at < len(texts)
        ]
        for texts in cells[1:]
    ]
    return Block(rows, [text for at, text in enumerate(cells[0]) if text and at not in columns])


def _headed(header: str, fields: Sequence[Field]) -> tuple[Field, str] | None:
    """The field, and the unit of length that the header gives. "x" will do for "Centre x"."""
    title, _, unit = re.sub(r"[)\]]", "", header).replace("[", "(").casefold().partition("(")
    title = title.strip().replace("center", "centre")
    exact = [field for field in fields if field.label.casefold() == title]
    longer = f"centre {title}", f"placed {title}"
    short = [field for field in fields if field.label.casefold() in longer]
    if not (found := exact or short):
        return None
    is_length = isinstance(found[0].format, Number) and found[0].format.measure is Measure.LENGTH
    return found[0], unit.strip() if is_length and unit.strip() in METRES else ""


def matched_by_name(pasted: Sequence[str], names: Sequence[str], first: int) -> list[int | None]:
    """For each pasted name, the position of an entry with that name, each taken once.

    Of several with one name, the one that the row is pasted over, from `first` on, is preferred.
    """
    found: list[int | None] = [
        at if at < len(names) and names[at] == name else None
        for at, name in enumerate(pasted, first)
    ]
    taken, free = set(found), defaultdict(list)
    for at in reversed(range(len(names))):
        if at not in taken:
            free[names[at]].append(at)
    return [
        free[name].pop() if at is None and free[name] else at
        for at, name in zip(found, pasted, strict=True)
    ]
