"""The ground that a repair may refill.

Nothing records where a zone was before it moved. It shows as a void: floor that is much wider than
an aisle.
"""

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, polygons_in
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.problem.stands import Stands


def footprint(stands: Stands, margin: float) -> Geometry:
    """With a margin, so that rounding leaves no cracks between neighbours."""
    wider = Stands(stands.centers, stands.sizes + 2 * margin, stands.angles)
    return shapely.union_all(shapely.polygons(wider.corners))


def freed_ground(draft: Draft, smallest: float) -> Geometry:
    """Where the lost stands were, and the voids. `smallest` is the shortest side of any type."""
    ground = draft.ground
    lost = footprint(Stands.of(draft.removed), ground.tolerance)
    if lost.is_empty:
        return lost
    unit = max(ground.aisle, smallest / 2)
    solid = [body for body in ground.barriers if body.area > smallest**2]  # Not the columns.
    floor = ground.site.difference(
        shapely.union_all([footprint(draft.stands, ground.tolerance), *solid])
    )
    near = lost.buffer(tuning.REACH * unit, quad_segs=2)
    freed = [lost, _opened(floor, 0.99 * (ground.aisle + smallest)).intersection(near)]
    voids = polygons_in(_opened(floor, 0.99 * tuning.VOID_WIDTH * unit))
    # A void that holds a lost stand lies round the zone's new place, or runs on from it.
    voids = [void for void in voids if void.difference(near).area > smallest**2]
    sizes = np.array([void.difference(near).area for void in voids])
    if len(fair := np.flatnonzero(sizes <= tuning.FAR_VOID * lost.area)):
        freed.append(voids[fair[sizes[fair].argmax()]])
    return shapely.union_all(freed)


def _opened(floor: Geometry, width: float) -> Geometry:
    """The parts of it that are at least so wide."""
    return floor.buffer(-width / 2, join_style="mitre").buffer(width / 2, join_style="mitre")
