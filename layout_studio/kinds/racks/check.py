"""Reasons why a racks problem cannot be solved."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.geometry import shape_fault, turned
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.units import counted
from layout_studio.kinds.racks.bodies import Body, Prism
from layout_studio.kinds.racks.hulls import CuboidHull, CylinderHull, DomeHull
from layout_studio.kinds.racks.problem import RacksProblem, rack_name
from layout_studio.kinds.racks.standing import wall_gap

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
    for at, item in enumerate(problem.items):
        if fault := _misfit(problem, item.shape, item.rack):
            raise NoLayoutError(f"{item.id} {fault}.", [Ref("items", at)])


def unsound_parts(problem: RacksProblem) -> Iterator[Violation]:
    hull, text = problem.container, problem.length_text
    if isinstance(hull, DomeHull) and hull.sphere_radius <= hull.radius:
        sizes = f"({text(hull.sphere_radius)}) must be larger than its radius ({text(hull.radius)})"
        yield Violation(f"The dome's sphere radius {sizes}")
    if problem.goal == "smallest" and not isinstance(hull, CylinderHull):
        yield Violation(f"Only a cylinder can be made smallest, not a {hull.type}")
    for index, z in enumerate(problem.racks):
        if not 0 <= z < hull.height:
            where = f"at {text(z)}, is outside the container, which is {text(hull.height)} high"
            yield Violation(f"{rack_name(index).capitalize()}, {where}")
    for group in problem.named_groups:
        for at, thing in enumerate(getattr(problem, group)):
            fault = shape_fault(thing.shape) if group == "zones" else None
            fault = thing.shape.fault if isinstance(thing.shape, Prism) else fault
            if (thing.rack or 0) >= len(problem.racks):
                fault = f"is on {rack_name(thing.rack)} (index {thing.rack}), which does not exist"
            if fault:
                yield Violation(f"{thing.id} {fault}", (Ref(group, at),))


def _misfit(problem: RacksProblem, body: Body, pin: int | None) -> str | None:
    racks = range(len(problem.racks)) if pin is None else [pin]
    which = "every rack" if pin is None else f"{rack_name(pin)}, to which it is pinned"
    headroom = {rack: problem.ceiling(rack) - problem.racks[rack] for rack in racks}
    high_enough = [rack for rack in racks if body.height <= headroom[rack] + problem.slack]
    if not high_enough:
        height, most = map(problem.length_text, (body.height, max(headroom.values())))
        return f"is too tall for {which}: it is {height} high, and there is room for {most}"
    if problem.goal == "balance" and not any(_fits_across(problem, body, r) for r in high_enough):
        return f"is too wide for {which}" + (" with the headroom" * (len(high_enough) < len(racks)))
    return None


def _fits_across(problem: RacksProblem, body: Body, rack: int) -> bool:
    """Alone, in the middle. In a box it may also turn; the benefit of any doubt is its."""
    hull, outline = problem.container, body.outline
    needed = problem.wall_clearance - problem.slack
    if isinstance(hull, CuboidHull):
        step = 0.25
        turns = np.array(
            [
                turned(outline, angle)
                for angle in np.arange(0, 180 * (len(outline) > 1) or step, step)
            ]
        )
        doubt = np.radians(step) * np.linalg.norm(outline, axis=1).max()
        spare = ((hull.length, hull.width) - np.ptp(turns, axis=1)) / 2 - body.rounding
        return bool((spare.min(axis=1) >= needed - doubt).any())
    radius = (
        shapely.minimum_bounding_radius(shapely.multipoints(outline)) if len(outline) > 1 else 0
    )
    return wall_gap(hull, body, np.array([(radius, 0.0)]), problem.racks[rack]) >= needed
