"""The ground that a repair may refill.

Nothing records where a zone was before it moved. It shows as the nearest gap in the stored plan
that could have held it.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, polygons_in
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.problem.ground import body_of
from layout_studio.kinds.fair.problem.stands import Stands


def footprint(stands: Stands, margin: float) -> Geometry:
    """With a margin, so that rounding leaves no cracks between neighbours."""
    wider = Stands(stands.centers, stands.sizes + 2 * margin, stands.angles)
    return shapely.union_all(shapely.polygons(wider.corners))


def freed_ground(draft: Draft, smallest: float) -> Geometry:
    """Where the lost stands and the moved zones were, and the wide floor near there.

    `smallest` is the shortest side of any type.
    """
    ground = draft.ground
    removed = Stands.of(draft.removed)  # What was given up for a way frees nothing.
    lost = footprint(removed.where(draft.is_unbarred(ground.shapes(removed))), ground.tolerance)
    if lost.is_empty:
        return lost
    zones = [zone for zone in draft.problem.zones if not zone.column]
    bodies = np.array([body_of(zone.shape, smallest / 100) for zone in zones], object)
    clearances = np.array([zone.clearance for zone in zones])
    solid = np.array([not zone.walkable for zone in zones], bool)
    moved = shapely.distance(bodies, lost) < clearances - ground.tolerance
    moved |= shapely.intersects(bodies, lost.buffer(-10 * ground.tolerance))
    built = footprint(draft.stands, ground.tolerance)
    room = ground.site.difference(shapely.union_all(bodies[solid & ~moved]))
    changed, aisles = [lost], footprint(draft.stands.aisles(ground.aisle), ground.tolerance)
    for body, clearance in zip(bodies[moved], clearances[moved], strict=True):
        gaps = room.difference(built.union(lost).buffer(0.99 * clearance))
        changed += _old_place(body, gaps, aisles)
    floor = room.difference(shapely.union_all([built, *bodies[solid & moved]]))
    vacated = shapely.union_all(changed)
    near = vacated.buffer(tuning.REACH * max(ground.aisle, smallest), quad_segs=2)
    return vacated.union(_opened(floor, 0.99 * (ground.aisle + smallest)).intersection(near))


def _old_place(zone: Geometry, room: Geometry, aisles: Geometry) -> Iterator[Geometry]:
    corners = shapely.get_coordinates(shapely.oriented_envelope(zone))
    width = np.hypot(*np.diff(corners[:3], axis=0).T).min()
    gaps = sorted(polygons_in(_opened(room, 0.9 * width)), key=zone.distance)
    for gap in gaps:
        suits = 0.9 * zone.area <= gap.area <= tuning.LARGEST_GAP * zone.area
        if suits and not aisles.covers(gap):
            yield gap
            return


def _opened(floor: Geometry, width: float) -> Geometry:
    """The parts of it that are at least so wide."""
    return floor.buffer(-width / 2, join_style="mitre").buffer(width / 2, join_style="mitre")
