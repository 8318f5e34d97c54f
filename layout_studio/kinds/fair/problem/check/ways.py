"""Exits, destinations and entrances that a visitor cannot use, even in the empty hall."""

import math
from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Geometry, polygons_in
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Shape
from layout_studio.kinds.fair.problem import (
    Access,
    Area,
    Egress,
    FairProblem,
)
from layout_studio.kinds.fair.problem.check.orders import ordered_area
from layout_studio.kinds.fair.problem.check.room import room_for_stands
from layout_studio.kinds.fair.problem.ground import (
    barriers_of,
    body_of,
    core_of,
    doors_of,
    escape_fault,
    is_barrier,
    site_of,
    tolerance_of,
)
from layout_studio.kinds.fair.problem.wording import listed, point_name

# The visitor is smaller, and may stop farther from an exit, than the score allows.
_RADIUS = 0.49  # In passages, as is the next.
_EXIT_REACH = 0.56
_BY_THE_DOOR = 3  # Aisles beyond an exit's clear space. Only a handful of stands fit so near.


def check(problem: FairProblem) -> None:
    access, egress = problem.access, problem.egress
    if egress and not access:
        raise InputError(
            "Exits need a passage and an entrance. Add an entrance, or remove the exits."
        )
    if egress and not egress.exits:
        raise InputError("There is no exit. Add one, or remove the limits on the ways out.")
    if egress and (fault := escape_fault(problem)):
        raise InputError(f"{fault}.")
    if access and (egress or access.connected or access.destinations):
        hall = _EmptyHall(problem, access)
        hall.check_entrances()
        hall.check_destinations()
        hall.check_exits()
    if access and egress:
        _check_travel(problem, egress)
        _check_second_way(problem, access, egress)


class _EmptyHall:
    """`floors` are the separate parts in which the visitor's centre can move."""

    def __init__(self, problem: FairProblem, access: Access) -> None:
        self.problem, self.access, self.passage = problem, access, access.passage
        self.site = site_of(problem.areas, tolerance_of(problem))
        self.floors = _floors(problem.areas, tuple(barriers_of(problem)), access.passage)
        entrances = shapely.points(access.entrances)[:, None]
        self.enters = shapely.distance(entrances, self.floors) <= access.passage

    def check_entrances(self) -> None:
        entrances = self.access.entrances
        for at, point in enumerate(entrances if self.access.connected else ()):
            name = point_name("Entrance", at, point)
            if not self.enters[at].any():
                raise self._blocked(name, shapely.Point(point))
            if not (self.enters[at] & self.enters[0]).any():
                raise InputError(
                    f"{name} is cut off from entrance 1, even without stands. "
                    "Open a way between them, or do not ask for one connected floor."
                )

    def check_destinations(self) -> None:
        for at, point in enumerate(self.access.destinations):
            name, place = point_name("Destination", at, point), shapely.Point(point)
            if not shapely.dwithin(self.floors, place, self.passage).any() and (
                distance := self.site.distance(place)
            ):
                raise InputError(
                    f"{name} is {self.problem.length_text(distance)} outside the exhibition area. "
                    "Move it onto a wall or inside."
                )
            self._check_reached(name, place, self.passage)

    def check_exits(self) -> None:
        for at, (one, door) in enumerate(
            zip(self.problem.exits, doors_of(self.problem), strict=True)
        ):
            if door.is_empty:
                distance = self.site.boundary.distance(shapely.Point(one.center))
                raise InputError(
                    f"{one.id} is {self.problem.length_text(distance)} from the outline. "
                    "Move it onto an outer wall.",
                    (Ref("exits", at),),
                )
            self._check_reached(one.id, door, _EXIT_REACH * self.passage, Ref("exits", at))

    def _check_reached(self, name: str, place: Geometry, reach: float, *refs: Ref) -> None:
        near = shapely.dwithin(self.floors, place, reach)
        if not near.any():
            raise self._blocked(name, place, *refs)
        if not (near & self.enters).any():
            raise InputError(
                f"{name} cannot be reached from an entrance, even without stands. "
                f"Open a way {self.problem.length_text(self.passage)} wide, or add an entrance.",
                refs,
            )

    def _blocked(self, name: str, place: Geometry, *refs: Ref) -> InputError:
        zones = {
            Ref("zones", at): zone.id
            for at, zone in enumerate(self.problem.zones)
            if is_barrier(zone)
            and place.distance(core_of(zone)[0]) < self.passage + core_of(zone)[1]
        }
        if zones:
            fault = f"is blocked by {listed(list(zones.values()))}. Move one of them"
        else:
            passage = self.problem.length_text(self.passage)
            fault = f"is in a place narrower than the passage of {passage}. Move it"
        return InputError(f"{name} {fault}.", (*refs, *zones))


@lru_cache(maxsize=8)
def _floors(areas: tuple[Area, ...], barriers: tuple[Shape, ...], passage: float) -> Geometry:
    error, radius = passage / 500, _RADIUS * passage
    taken = shapely.buffer([body_of(shape, error) for shape in barriers], radius)
    room = site_of(areas, error).buffer(-radius).difference(shapely.union_all(taken))
    return np.array(polygons_in(room), dtype=object)


def _check_travel(problem: FairProblem, egress: Egress) -> None:
    if egress.max_travel is not None and egress.max_travel < egress.clear:
        raise InputError(
            f"Stands must be within {problem.length_text(egress.max_travel)} of an exit, but keep "
            f"{problem.length_text(egress.clear)} clear of it. Allow a longer way out."
        )


def _check_second_way(problem: FairProblem, access: Access, egress: Egress) -> None:
    """If one blockage stops every exit, then a stand's whole way out is a dead end."""
    doors, limit = shapely.GeometryCollection(doors_of(problem)), egress.max_dead_end
    width = problem.aisle + access.passage
    if limit is None or 2 * shapely.minimum_bounding_radius(doors) > 0.99 * width:
        return
    floor, sizes = room_for_stands(problem).ground, [kind.size for kind in problem.stand_types]
    span = max(
        math.hypot(*size) for size in sizes or [(problem.stand.depth, problem.stand.frontage)]
    )
    # A stand reaches beyond its front, and a dead end may stop short of the exit.
    usable = floor.intersection(doors.buffer(limit + span + 2 * width)).area
    by_the_door = limit <= egress.clear + _BY_THE_DOOR * problem.aisle
    if usable < ordered_area(problem) or (
        by_the_door and not doors.buffer(limit + span).covers(floor)
    ):
        alone = len(egress.exits) == 1
        cause = f"{egress.exits[0].id} is the only exit" if alone else "The exits are side by side"
        raise InputError(
            f"{cause}, so the whole hall is a dead end, and the limit is "
            f"{problem.length_text(limit)}. Add an exit elsewhere, or remove the limit.",
            (Ref("exits", at) for at in range(len(egress.exits))),
        )
