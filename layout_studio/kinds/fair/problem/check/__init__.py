"""Reasons why a fair problem cannot be solved.

This runs on every edit, so it makes only quick tests, and leaves close cases to the solver.
"""

from collections.abc import Iterator

import shapely

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import shape_fault
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.value import Point
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.check import distances, orders, ways
from layout_studio.kinds.fair.problem.ground import (
    body_of,
    is_barrier,
    is_near,
    site_of,
    tolerance_of,
)
from layout_studio.kinds.fair.problem.wording import point_name


def check(problem: FairProblem) -> None:
    if not problem.areas:
        raise InputError("There is no area to put stands in. Draw or import one first.")
    for fault in faulty_shapes(problem):
        raise InputError(f"{fault.message}.", fault.subjects)
    if problem.access and not problem.access.entrances:
        raise InputError("There is no entrance. Add one, or leave the passage blank.")
    if problem.access:
        for position, point in enumerate(problem.access.entrances):
            _check_entrance(problem, problem.access.passage, position, point)
    for part in (orders, ways, distances):
        part.check(problem)


def _check_entrance(problem: FairProblem, passage: float, position: int, point: Point) -> None:
    name = point_name("Entrance", position, point)
    place, tolerance = shapely.Point(point), tolerance_of(problem)
    if (distance := site_of(problem.areas, tolerance).distance(place)) > passage + tolerance:
        raise InputError(
            f"{name} is {problem.length_text(distance)} outside the exhibition area. "
            "Move it onto a wall or inside."
        )
    for index, zone in enumerate(problem.zones):
        if is_barrier(zone) and is_near(point, zone.shape, 0):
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
