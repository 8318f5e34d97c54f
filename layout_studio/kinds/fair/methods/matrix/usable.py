"""The ground that stands may use: the areas less the zones and their clearances."""

from functools import lru_cache

import shapely

from layout_studio.core.geometry import Geometry, as_geometry, grown
from layout_studio.kinds.fair.problem import FairProblem, Zone

# Curves become polygons on the safe side, giving away at most this share of a cell.
CURVE_ERROR = 0.01


@lru_cache(maxsize=2)
def usable_ground(problem: FairProblem, angle: float, curve_error: float = CURVE_ERROR) -> Geometry:
    """Never more than the true ground, and exact along straight edges square to `angle`."""
    error = curve_error * problem.cell
    areas = [as_geometry(area.shape, error, outside=False, angle=angle) for area in problem.areas]
    zones = [kept_clear(zone, error, angle) for zone in problem.zones]
    return shapely.difference(shapely.union_all(areas), shapely.union_all(zones))


@lru_cache(maxsize=4096)
def kept_clear(zone: Zone, error: float, angle: float) -> Geometry:
    """Cached, because an edit changes one zone and leaves the rest."""
    return grown(zone.shape, zone.clearance, error, angle)
