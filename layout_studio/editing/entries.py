"""Edits to a scenario's lists that keep every reference to an id true."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.value import UnusedNames, Value
from layout_studio.project import Scenario

Lists = dict[str, list[Any]]


def entries(scenario: Scenario, group: str) -> Sequence[Any]:
    if group == PLACEMENTS:
        return scenario.layout.placements if scenario.layout else ()
    listed: Sequence[Any] = getattr(scenario.problem, group, ())
    return listed


def entry(scenario: Scenario, ref: Ref) -> Any:
    return entries(scenario, ref.group)[ref.position]


def exists(scenario: Scenario, ref: Ref) -> bool:
    return ref.position < len(entries(scenario, ref.group))


def with_problem(scenario: Scenario, problem: Problem) -> Scenario:
    """The layout stays. If a solver made it, it is out of date while the problem differs."""
    layout = scenario.layout
    if layout and layout.fingerprint is None and (layout.method or layout.status):
        layout = layout.model_copy(update={"fingerprint": scenario.problem.fingerprint()})
    if layout and (seated := tuple(problem.seated(layout.placements))) != layout.placements:
        layout = layout.edited(seated)
    return scenario.model_copy(update={"problem": problem, "layout": layout})


def with_placements(scenario: Scenario, placements: Iterable[Placement]) -> Scenario:
    seated = tuple(scenario.problem.seated(tuple(placements)))
    return scenario.replace(layout=(scenario.layout or Layout()).edited(seated))


def with_entries(scenario: Scenario, changes: Mapping[Ref, Value]) -> Scenario:
    """Replace entries. Whatever refers to one whose id changes follows it."""
    groups = {ref.group for ref in changes}
    lists: Lists = {group: list(entries(scenario, group)) for group in groups}
    renamed: dict[str, str] = {}
    for ref, value in changes.items():
        listed = lists[ref.group]
        old, listed[ref.position] = listed[ref.position], value
        if getattr(old, "id", None) != getattr(value, "id", None):
            renamed[old.id] = listed[ref.position].id
    for group, fields in scenario.problem.references.items() if renamed else ():
        lists[group] = [
            one.replace(**{f: renamed.get(getattr(one, f), getattr(one, f)) for f in fields})
            for one in lists.get(group, entries(scenario, group))
        ]
    return _with_lists(scenario, lists, renamed)


def with_added(scenario: Scenario, group: str, values: Iterable[Any]) -> Scenario:
    """Append entries. One whose id is taken gets the next free number."""
    names = UnusedNames(scenario.problem.ids())
    added = []
    for value in values:
        if hasattr(value, "id") and (name := names.take(value.id)) != value.id:
            value = value.replace(id=name)
        added.append(value)
    return _with_lists(scenario, {group: [*entries(scenario, group), *added]})


def without(scenario: Scenario, refs: Iterable[Ref]) -> Scenario:
    """Remove entries, and whatever cannot do without them. An optional reference is cleared."""
    doomed: dict[str, set[int]] = defaultdict(set)
    for ref in refs:
        doomed[ref.group].add(ref.position)
    gone = {getattr(entries(scenario, g)[at], "id", "") for g in doomed for at in doomed[g]}
    lists: Lists = {group: list(entries(scenario, group)) for group in doomed}
    for group, fields in scenario.problem.references.items():
        for position, one in enumerate(entries(scenario, group)):
            lost = [field for field in fields if getattr(one, field) in gone]
            if any(not type(one).model_fields[field].exclude_if for field in lost):
                doomed[group].add(position)
                gone.add(getattr(one, "id", ""))
            if lost:
                listed = lists.setdefault(group, list(entries(scenario, group)))
                listed[position] = one.model_copy(update=dict.fromkeys(lost))
    for group, positions in doomed.items():
        lists[group] = [one for at, one in enumerate(lists[group]) if at not in positions]
    return _with_lists(scenario, lists)


def refs_of(scenario: Scenario, ids: Iterable[str]) -> set[Ref]:
    """The entries with these ids."""
    wanted = set(ids)
    return {
        Ref(group, position)
        for group in (scenario.problem.named_groups if wanted else ())
        for position, one in enumerate(entries(scenario, group))
        if one.id in wanted
    }


def with_counterparts(scenario: Scenario, refs: Iterable[Ref]) -> frozenset[Ref]:
    """The refs, with the placements of the items among them and the items of the placements."""
    chosen = set(refs)
    if not entries(scenario, "items"):
        return frozenset(chosen)
    items = {entry(scenario, ref).id for ref in chosen if ref.group == "items"}
    placed = {entry(scenario, ref).item for ref in chosen if ref.group == PLACEMENTS}
    placements = entries(scenario, PLACEMENTS) if items else ()
    chosen.update(Ref(PLACEMENTS, at) for at, one in enumerate(placements) if one.item in items)
    return frozenset(chosen | refs_of(scenario, placed))


def _with_lists(
    scenario: Scenario, lists: Lists, renamed: Mapping[str, str] | None = None
) -> Scenario:
    placements = lists.pop(PLACEMENTS, None)
    if lists:
        problem = scenario.problem.with_lists(lists)
        ids, renamed = set(problem.ids()), renamed or {}
        marks = {
            mark: tuple(
                name for old in getattr(scenario, mark) if (name := renamed.get(old, old)) in ids
            )
            for mark in ("hidden", "locked")
        }
        scenario = with_problem(scenario, problem).model_copy(update=marks)
    if placements is not None and tuple(placements) != entries(scenario, PLACEMENTS):
        scenario = with_placements(scenario, placements)
    return scenario
