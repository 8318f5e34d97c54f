"""Copies of a scenario's entries, as plain data that can go on the clipboard."""

from collections.abc import Collection
from typing import Any

from layout_studio.core.ref import Ref
from layout_studio.core.scaling import scaled
from layout_studio.editing.entries import entries, entry
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.project import Scenario

Copies = dict[str, list[Any]]  # By the name of their list.


def copies_of(scenario: Scenario, refs: Collection[Ref]) -> Copies:
    copies: Copies = {}
    for ref in sorted(editor_of(scenario.problem).originals(scenario, refs)):
        copies.setdefault(ref.group, []).append(entry(scenario, ref).model_dump(mode="json"))
    return copies


def with_copies(
    scenario: Scenario, copies: Copies, factor: float = 1
) -> tuple[Scenario, list[Ref]]:
    """Also returns the new entries. A link that was copied with its ends joins their copies.

    `factor` turns the copies' lengths into the scenario's.
    """
    problem, editor = scenario.problem, editor_of(scenario.problem)
    new: list[Ref] = []
    new_ids: dict[str, str] = {}
    named_first = dict.fromkeys([*problem.named_groups, *copies])
    for group in (group for group in named_first if group in copies):
        entry_type, fields = editor.group(problem, group).entry_type, problem.references.get(group)
        values = [
            _redirected(entry_type.model_validate(data), fields or (), new_ids)
            for data in copies[group]
        ]
        if factor != 1:
            editor.added(scenario, group, values)  # Refuses what has another number of axes.
            values = [scaled(value, factor, problem.axis_factors(factor)) for value in values]
        first = len(entries(scenario, group))
        scenario = editor.added(scenario, group, values)
        refs = [Ref(group, first + at) for at in range(len(values))]
        if group in problem.named_groups:
            pairs = zip(values, refs, strict=True)
            new_ids |= {value.id: entry(scenario, ref).id for value, ref in pairs}
        new += refs
    return scenario, new


def _redirected(value: Any, fields: Collection[str], new_ids: dict[str, str]) -> Any:
    ids = {field: getattr(value, field) for field in fields}
    return value.replace(**{field: new_ids.get(old, old) for field, old in ids.items()})
