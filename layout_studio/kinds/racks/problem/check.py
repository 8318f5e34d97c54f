"""Reasons why a racks problem cannot be solved."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.geometry import shape_fault
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.units import counted
from layout_studio.kinds.racks.problem import Item, RacksProblem, rack_name, walls
from layout_studio.kinds.racks.problem.hulls import CylinderHull, DomeHull

MOST_ITEMS = 5000


def check(problem: RacksProblem) -> None:
    for flaw in unsound_parts(problem):
        raise InputError(f"{flaw}.", flaw.subjects)
    if not problem.items:
        raise InputError("There are no objects to place. Draw, paste or import some first.")
    if len(problem.items) > MOST_ITEMS:
        raise InputError(f"A container holds at most {MOST_ITEMS:,} objects.")
    if problem.every_rack_used and len(problem.racks) > len(problem.items):
        raise NoLayoutError(
            f"There are {len(problem.racks)} racks and only "
            f"{counted(len(problem.items), 'object')}, but every rack is to be used. "
            "Remove a rack, or allow empty ones."
        )
    low = walls.racks_with_headroom(problem)
    fitting = low & walls.narrow_enough(problem, walls.outline_limits(problem))
    for at in np.flatnonzero(~fitting.any(axis=1)).tolist():
        item = problem.items[at]
        raise NoLayoutError(
            f"{item.id} {_misfit(problem, item, low[at].sum())}.", [Ref("items", at)]
        )


def unsound_parts(problem: RacksProblem) -> Iterator[Violation]:
    hull, text = problem.container, problem.length_text
    if isinstance(hull, DomeHull) and hull.sphere_radius <= hull.radius:
        sizes = f"({text(hull.sphere_radius)}) must be larger than its radius ({text(hull.radius)})"
        yield Violation(f"The dome's sphere radius {sizes}")
    if problem.goal == "smallest" and not isinstance(hull, CylinderHull):
        yield Violation(f"Only a cylinder can be made smallest, not a {hull.type}")
    for index, z in enumerate(problem.racks):
        if not 0 <= z < hull.height:
            where = f"outside the container, which is {text(hull.height)} high"
            yield Violation(f"{problem.rack_title(index)}, is {where}")
    misshapen = problem.bodies.faults
    for at, item in enumerate(problem.items):
        if fault := _missing_rack(problem, item.rack or 0) or misshapen.get(at):
            yield Violation(f"{item.id} {fault}", (Ref("items", at),))
    for at, zone in enumerate(problem.zones):
        if zone.enabled and (fault := _missing_rack(problem, zone.rack) or shape_fault(zone.shape)):
            yield Violation(f"{zone.id} {fault}", (Ref("zones", at),))


def _missing_rack(problem: RacksProblem, rack: int) -> str | None:
    if rack < len(problem.racks):
        return None
    return f"is on {rack_name(rack)} (index {rack}), which does not exist"


def _misfit(problem: RacksProblem, item: Item, racks_with_headroom: int) -> str:
    racks = range(len(problem.racks)) if item.rack is None else [item.rack]
    which = "every rack" if item.rack is None else f"{rack_name(item.rack)}, to which it is pinned"
    if racks_with_headroom:
        return f"is too wide for {which}" + " with the headroom" * int(
            racks_with_headroom < len(racks)
        )
    headroom = max(problem.ceiling(rack) - problem.racks[rack] for rack in racks)
    height, most = map(problem.length_text, (item.shape.height, headroom))
    return f"is too tall for {which}: it is {height} high, and there is room for {most}"
