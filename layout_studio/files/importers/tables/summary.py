"""Imported entries in words, by which users can tell that columns and units are right."""

from collections.abc import Sequence
from typing import Any

from layout_studio.core.problem import Problem
from layout_studio.core.ref import noun_of
from layout_studio.core.units import counted, format_number
from layout_studio.files.importers.tables.reading import Entries
from layout_studio.kinds.registry import kind_of


def summary(entries: Entries, problem: Problem) -> str:
    """Such as "3 items, 12 pieces, 340 kg in all; the longest side is 1.2 m"."""
    values: Sequence[Any] = entries.values
    copies = [getattr(one, "quantity", 1) for one in values]
    parts = [counted(len(values), noun_of(entries.role))]
    parts += [counted(len(more), noun_of(group)) for group, more in entries.related.items() if more]
    if entries.role == "items" and sum(copies) != len(values):
        parts.append(counted(sum(copies), "piece"))
    if mass := sum(getattr(one, "mass", 0) * n for one, n in zip(values, copies, strict=True)):
        parts.append(f"{format_number(mass)} kg in all")
    if entries.role == "links":
        return f"{parts[0]} with costs of {format_number(sum(one.cost for one in values))} in all"
    sides = kind_of(problem).forms(problem)[entries.role].sides
    longest = max((side for one in values for side in sides(one)), default=0)
    size = f"; the longest side is {problem.length_text(longest)}" if longest else ""
    return ", ".join(parts) + size
