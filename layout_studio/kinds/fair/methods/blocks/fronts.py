"""Turns stands to face the drawn aisles, since those carry the most visitors."""

from collections.abc import Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, grown
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.problem.stands import Stands


def facing_drawn_aisles(stands: Sequence[Placement], ground: Ground) -> list[Placement]:
    """Each stand that has only its back on one is turned round. Its open sides stay as they are."""
    zones = [zone for zone in ground.problem.zones if zone.walkable and not zone.column]
    if not (zones and stands):
        return list(stands)
    error = ground.step / 10
    drawn = shapely.union_all([grown(zone.shape, zone.clearance, error) for zone in zones])
    drawn = drawn.intersection(ground.floor).buffer(error)
    arrays = Stands.of(stands)

    def border_it(behind: bool) -> Bools:
        strips = shapely.polygons(arrays.aisles(ground.passage, behind=behind).corners)
        within: Bools = shapely.covers(drawn, strips)
        if behind:  # A column would stand in the way of the new front.
            within[shapely.STRtree(ground.columns).query(strips, "intersects")[0]] = False
        return within

    turned = list(stands)
    for at in np.flatnonzero(border_it(True) & ~border_it(False)).tolist():
        turned[at] = stands[at].replace(angle=(stands[at].angle + 180) % 360)
    return turned
