"""Recognises hatches that only fill an outline on another layer."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from layout_studio.core.geometry import joint_bounds
from layout_studio.files.importers.nesting import SAME_AREA
from layout_studio.files.importers.survey import Feature


def with_fills_marked(features: Sequence[Feature], hatched: set[str]) -> list[Feature]:
    """Mark the features on `hatched` layers that match one on another layer in bounds and area."""
    marked = list(features)
    if not (hatched and features):
        return marked
    bounds = np.array([joint_bounds(shape.bounds for shape in one.shapes) for one in features])
    corners = shapely.points(bounds[:, :2])
    tree = shapely.STRtree(corners)
    for index, feature in enumerate(features):
        if feature.layer not in hatched:
            continue
        slack = SAME_AREA * max(bounds[index, 2:] - bounds[index, :2])
        for other in tree.query(corners[index], "dwithin", slack):
            twin = marked[other]
            if (
                twin.layer != feature.layer
                and twin.fills is None
                and abs(bounds[other] - bounds[index]).max() <= slack
                and abs(twin.area - feature.area) <= SAME_AREA * feature.area
            ):
                marked[index] = replace(feature, fills=twin.layer)
                break
    return marked
