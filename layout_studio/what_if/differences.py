"""What moved, appeared or went between two scenarios."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any

import shapely

from layout_studio.core.layout import Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.editing.entries import entries
from layout_studio.project import Scenario

Things = dict[Ref, Any]


@dataclass(frozen=True)
class Differences:
    """`went` and `moved_from` point into the first scenario, and the others into the second."""

    went: frozenset[Ref]
    moved_from: frozenset[Ref]
    moved_to: frozenset[Ref]
    appeared: frozenset[Ref]


def differences(first: Scenario, second: Scenario) -> Differences:
    """Numbered placements are told apart by their place alone, since their numbers may shift."""
    interchangeable = first.problem.numbers_placements
    fields = Placement.model_fields
    homes = [
        name
        for name in first.problem.placement_fields - {"size", "angle"}
        if not fields[name].exclude_if
    ]

    def whole(thing: Any) -> Hashable:
        if not isinstance(thing, Placement):
            value: Hashable = thing
            return value
        place = tuple(round(n, 6) for n in (*thing.center, *thing.size, thing.angle % 360))
        return place, tuple(getattr(thing, home) for home in homes), name(thing)

    def name(thing: Any) -> Hashable:
        if not isinstance(thing, Placement):
            return "id", str(thing.id)
        return interchangeable or thing.item

    before, after = _unmatched(_things(first), _things(second), whole)
    went, appeared = _unmatched(before, after, name)
    if interchangeable:  # One has moved only if another now stands on part of its place.
        went, appeared = _without_near_ones(before, after, went, appeared)
    return Differences(
        frozenset(went),
        frozenset(before.keys() - went),
        frozenset(after.keys() - appeared),
        frozenset(appeared),
    )


def _things(scenario: Scenario) -> Things:
    return {
        Ref(group, at): thing
        for group in ("areas", "zones", PLACEMENTS)
        for at, thing in enumerate(entries(scenario, group))
        if getattr(thing, "enabled", True)
    }


def _unmatched(
    these: Things, those: Things, key: Callable[[Any], Hashable]
) -> tuple[Things, Things]:
    """What is left of both once things with equal keys are paired off."""
    waiting: dict[Hashable, list[Ref]] = defaultdict(list)
    for ref, thing in those.items():
        waiting[key(thing)].append(ref)
    left, right = {}, dict(those)
    for ref, thing in these.items():
        if partners := waiting[key(thing)]:
            del right[partners.pop()]
        else:
            left[ref] = thing
    return left, right


def _without_near_ones(
    before: Things, after: Things, went: Things, appeared: Things
) -> tuple[Things, Things]:
    old, new = ([ref for ref in things if ref.group == PLACEMENTS] for things in (before, after))
    went = {ref: before[ref] for ref in (*went, *old)}
    appeared = {ref: after[ref] for ref in (*appeared, *new)}
    if old and new:
        starts = shapely.points([before[ref].center for ref in old])
        ends = shapely.points([after[ref].center for ref in new])
        ones, others = shapely.STRtree(ends).query(starts, "dwithin", min(before[old[0]].size))
        for at in shapely.distance(starts[ones], ends[others]).argsort().tolist():
            if old[ones[at]] in went and new[others[at]] in appeared:
                del went[old[ones[at]]], appeared[new[others[at]]]
    return went, appeared
