"""No object stands in or over a zone."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints, polygon_geometry, shape_fault
from layout_studio.core.ref import Ref
from layout_studio.core.score import Violation
from layout_studio.core.shapes import Circle, Shape
from layout_studio.kinds.racks.scoring.clearance import signed_distance
from layout_studio.kinds.racks.scoring.placed import Placed


def in_zones(placed: Placed) -> Iterator[Violation]:
    problem = placed.problem
    for at, zone in enumerate(problem.zones):
        if zone.enabled and not shape_fault(zone.shape):
            for near, depth in zip(*_depths_in(placed, zone.rack, zone.shape), strict=True):
                if depth > problem.slack:
                    fault = f"overlaps {zone.id} by {problem.length_text(depth)}"
                    yield placed.fault(near, fault, Ref("zones", at))


def _depths_in(placed: Placed, rack: int, zone: Shape) -> tuple[Ints, Floats]:
    """The objects near a zone, and how deep in it each is."""
    boxes = placed.outlines.boxes(placed.roundings)
    meet = (boxes[:, :2] <= zone.bounds[2:]) & (boxes[:, 2:] >= zone.bounds[:2])
    near = np.flatnonzero(meet.all(axis=1) & (placed.racks == rack))
    cores, roundings = placed.outlines.geometries[near], placed.roundings[near]
    if isinstance(zone, Circle):
        return near, zone.radius + roundings - signed_distance(cores, shapely.Point(zone.center))
    ground, depths, flat = polygon_geometry(zone), roundings.copy(), roundings == 0
    depths[~flat] -= signed_distance(ground, cores[~flat])
    overlaps = shapely.intersection(shapely.make_valid(cores[flat]), ground)  # It may be concave.
    # For a polygon, the depth is the thickness of the overlap: its area over its perimeter.
    depths[flat] = 4 * shapely.area(overlaps) / np.maximum(shapely.length(overlaps), 1e-300)
    return near, depths
