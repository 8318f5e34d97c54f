"""Every stand keeps clear of the zones, by their clearances. Columns are no obstacle."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem.ground import core_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    text = fair.problem.length_text
    if not (zones := fair.problem.zones):
        return
    cores, radii = zip(
        *((None, 0.0) if zone.column else core_of(zone) for zone in zones), strict=True
    )
    reaches = [radius + zone.clearance for radius, zone in zip(radii, zones, strict=True)]
    near = fair.tree.query(np.array(cores), predicate="dwithin", distance=reaches)
    for position, index in sorted(near.T.tolist()):
        zone, core = zones[position], cores[position]
        gap = shapely.Polygon(fair.stands.corners[index]).distance(core) - radii[position]
        if gap > fair.tolerance:
            fault = f"is {text(gap)} from {zone.id}, which needs {text(zone.clearance)} clear"
        elif gap < 0:
            fault = f"overlaps {zone.id} by {text(-gap)}"
        elif fair.bodies[index].intersects(core):
            fault = f"overlaps {zone.id} by {text(_depth_in(fair, index, core))}"
        else:
            fault = f"touches {zone.id}, which needs {text(zone.clearance)} clear"
        yield fair.violation(index, fault, Ref("zones", position))


def _depth_in(fair: Evaluation, index: int, zone: Geometry) -> float:
    """The narrower extent of the overlap, measured along the stand's sides."""
    overlap = shapely.Polygon(fair.stands.corners[index]).intersection(zone)
    x, y = fair.stands.facing[index]
    extents = np.ptp(shapely.get_coordinates(overlap) @ np.array([[x, -y], [y, x]]), axis=0)
    return float(extents.min())
