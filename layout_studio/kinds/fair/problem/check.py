"""Reasons why a fair problem cannot be solved."""

from collections.abc import Iterator

import shapely

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import shape_fault
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.units import format_number
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import body_of, is_near, site_of, tolerance_of


def check(problem: FairProblem) -> None:
    if not problem.areas:
        raise InputError("There is no area to put stands in. Draw or import one first.")
    for fault in faulty_shapes(problem):
        raise InputError(f"{fault.message}.", fault.subjects)
    if problem.access and not problem.access.entrances:
        raise InputError("There is no entrance. Add one, or leave the passage blank.")
    if problem.access:
        for number, point in enumerate(problem.access.entrances, 1):
            _check_entrance(problem, problem.access.passage, number, point)


def _check_entrance(problem: FairProblem, passage: float, number: int, point: Point) -> None:
    name = f"Entrance {number} at ({'; '.join(map(format_number, point))})"
    place, tolerance = shapely.Point(point), tolerance_of(problem)
    if (distance := site_of(problem.areas, tolerance).distance(place)) > passage + tolerance:
        raise InputError(
            f"{name} is {problem.length_text(distance)} outside the exhibition area. "
            "Move it onto a wall or inside."
        )
    for index, zone in enumerate(problem.zones):
        if zone.enabled and not zone.walkable and is_near(point, zone.shape, 0):
            body = body_of(zone.shape, tolerance)
            if body.contains(place) and body.boundary.distance(place) > tolerance:
                raise InputError(
                    f"{name} lies inside {zone.id}. Move it, or make the zone walkable.",
                    (Ref("zones", index),),
                )


def faulty_shapes(problem: FairProblem) -> Iterator[Violation]:
    for group in ("areas", "zones"):
        for index, entry in enumerate(getattr(problem, group)):
            if getattr(entry, "enabled", True) and (fault := shape_fault(entry.shape)):
                yield Violation(f"{entry.id} {fault}", (Ref(group, index),))
