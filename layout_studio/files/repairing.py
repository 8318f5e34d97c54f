"""The one way in which outlines from files, and for them, are made valid."""

import shapely

from layout_studio.core.geometry import Geometry


def repaired(polygons: Geometry) -> Geometry:
    """One polygon or many. Loops that overlap are merged, and parts without an area dropped."""
    return shapely.make_valid(polygons, method="structure", keep_collapsed=False)
