"""The room that an empty hall has for stands. Every estimate errs on the generous side."""

import math
from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, polygons_in
from layout_studio.kinds.fair.problem import (
    Area,
    Exhibitor,
    FairProblem,
    Zone,
)
from layout_studio.kinds.fair.problem.ground import (
    body_of,
    site_of,
    tolerance_of,
)

Size = tuple[float, float]


class Room:
    """Some ground, and for each of its parts the widest circle in it and the smallest round it."""

    def __init__(self, ground: Geometry) -> None:
        self.ground = ground
        parts = np.array(polygons_in(ground), dtype=object)
        self._areas = shapely.area(parts)
        self._lengths = 2 * shapely.minimum_bounding_radius(parts)
        errors = self._lengths / 500
        self._widths = 2 * (
            shapely.length(shapely.maximum_inscribed_circle(parts, errors)) + errors
        )

    def may_hold(self, size: Size) -> bool:
        """False only if a rectangle of this size fits at no place and no angle."""
        sides = np.multiply(size, 1 - 1e-4)
        wide, long = self._widths >= sides.min(), self._lengths >= math.hypot(*sides)
        return bool((wide & long & (self._areas >= sides.prod())).any())


def room_for_stands(problem: FairProblem) -> Room:
    """The areas, less the zones and their clearances."""
    zones = tuple(zone for zone in problem.zones if zone.enabled and not zone.column)
    return _room(problem.areas, zones, 100 * tolerance_of(problem))


def room_in_areas(problem: FairProblem) -> Room:
    return _room(problem.areas, (), 100 * tolerance_of(problem))


def sizes_for(problem: FairProblem, exhibitor: Exhibitor) -> list[Size]:
    """Each depth and frontage that the exhibitor's stand may have."""
    kinds = [kind for kind in problem.stand_types if exhibitor.type in (None, kind.id)]
    sizes = [size for kind in kinds for size in kind.sizes]
    return sizes or [(problem.stand.depth, problem.stand.frontage)]


@lru_cache(maxsize=8)
def _room(areas: tuple[Area, ...], zones: tuple[Zone, ...], error: float) -> Room:
    taken = [body_of(zone.shape, error).buffer(zone.clearance) for zone in zones]
    return Room(site_of(areas, error).difference(shapely.union_all(taken)))
