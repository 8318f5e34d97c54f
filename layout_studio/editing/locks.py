"""Locking and hiding."""

from collections.abc import Iterable

from layout_studio.core.errors import InputError
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.editing.entries import entries, entry, exists, with_counterparts, with_entries
from layout_studio.project import Scenario


def with_hidden(scenario: Scenario, refs: Iterable[Ref], hidden: bool) -> Scenario:
    return _with_mark(scenario, "hidden", with_counterparts(scenario, refs), hidden)


def locked_among(scenario: Scenario, refs: Iterable[Ref], flag: str = "fixed") -> set[Ref]:
    """Those that are locked, or as good as: sold, say. An item is, if any of its placements is.

    The `flag` "locked" counts only true locks.
    """
    placed = (one.item for one in entries(scenario, PLACEMENTS) if one.locked)
    ids = {*scenario.locked, *(placed if entries(scenario, "items") else ())}
    things = {ref: entry(scenario, ref) for ref in refs if exists(scenario, ref)}
    return {
        ref
        for ref, thing in things.items()
        if getattr(thing, flag, False) or getattr(thing, "id", None) in ids
    }


def lockable(scenario: Scenario, refs: Iterable[Ref]) -> set[Ref]:
    """What locking these things acts on. An item stands for its placements."""
    groups = {PLACEMENTS, *scenario.problem.named_groups} - {"items"}
    return {ref for ref in with_counterparts(scenario, refs) if ref.group in groups}


def require_locks_kept(before: Scenario, after: Scenario) -> None:
    """For an edit that may reach further than what was selected, as deleting a container does."""
    kept = set(after.layout.locked if after.layout else ())
    lost = [one.item for one in entries(before, PLACEMENTS) if one.fixed and one not in kept]
    if lost := lost or sorted(set(before.locked) - set(after.locked)):
        raise InputError(f"That would take {lost[0]} with it, which is locked. Unlock it first.")


def with_locked(scenario: Scenario, refs: Iterable[Ref], locked: bool) -> Scenario:
    """A placement, or an item by its placements, is locked for solvers; the rest for the mouse."""
    refs = with_counterparts(scenario, refs)
    placed = {ref: entry(scenario, ref) for ref in refs if ref.group == PLACEMENTS}
    scenario = with_entries(scenario, {r: p.replace(locked=locked) for r, p in placed.items()})
    return _with_mark(scenario, "locked", (ref for ref in refs if ref.group != "items"), locked)


def _with_mark(scenario: Scenario, mark: str, refs: Iterable[Ref], on: bool) -> Scenario:
    ids = {entry(scenario, ref).id for ref in refs if ref.group in scenario.problem.named_groups}
    marked = set(getattr(scenario, mark))
    return scenario.model_copy(update={mark: tuple(sorted(marked | ids if on else marked - ids))})
