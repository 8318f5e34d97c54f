"""Where a visitor, a disc as wide as the passage, can go before any new stand is built."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Floats, Geometry, as_geometry, polygons_in
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands

# Curves become polygons on the safe side, giving away at most this share of the passage.
_CURVE_ERROR = 0.002
# Shapely's round corners cut inside the true arc. Corners bevelled this far out never do.
_BEVEL = {"join_style": "mitre", "mitre_limit": 1.02}


@dataclass(frozen=True, eq=False)
class Floor:
    """All in the cells of one grid.

    `ways_in` pairs each usable entrance with the place where the disc starts. `centres` holds all
    that its centre can reach from there, plus a tiny `slack`, so that it passes a gap of its width.
    `locked_fronts` are the places from which the disc touches the locked stands.
    """

    radius: float
    slack: float
    centres: Geometry
    ways_in: Floats
    locked_fronts: Floats

    @classmethod
    def of(
        cls,
        problem: FairProblem,
        grid: Grid,
        locked: Sequence[Placement],
        checkpoint: Checkpoint = carry_on,
    ) -> Self:
        """Raises NoLayoutError if no entrance is usable or a locked stand is out of reach."""
        assert problem.access
        radius = problem.access.passage / grid.cell / 2
        slack = min(2e-7 * max(grid.depth, grid.frontage), radius / 1000)
        stands = Stands.of(locked)
        areas, zones = _areas_and_barriers(problem, grid.angle)
        checkpoint()
        obstacles = shapely.union_all([zones, *shapely.polygons(stands.corners)])
        obstacles = shapely.transform(obstacles, grid.to_cells)
        free = shapely.transform(areas, grid.to_cells).difference(obstacles)
        checkpoint()
        centres = free.buffer(slack - radius, **_BEVEL)
        checkpoint()
        solid = obstacles.buffer(-slack)  # An entrance may touch an obstacle.
        doors = shapely.points(grid.to_cells(np.reshape(problem.access.entrances, (-1, 2))))
        found = (_way_in(door, centres, solid, 2 * radius) for door in doors)
        ways_in = np.array([way for way in found if way is not None])
        if not len(ways_in):
            raise NoLayoutError(_why_no_way_in(problem, any_locked=bool(locked)))
        starts = shapely.multipoints(ways_in[:, 1])
        parts = [part for part in polygons_in(centres) if part.dwithin(starts, slack)]
        entered = shapely.multipolygons(parts)
        shapely.prepare(entered)
        fronts = grid.to_cells(stands.aisles(problem.access.passage).centers)
        for index in np.flatnonzero(~shapely.intersects_xy(entered, fronts)).tolist():
            raise NoLayoutError(
                f"Stand {locked[index].item} is locked where no passage of "
                f"{problem.length_text(problem.access.passage)} leads from an entrance to its "
                "front. Move or unlock it."
            )
        return cls(radius, slack, entered, ways_in, fronts)

    @property
    def starts(self) -> Floats:
        return self.ways_in[:, 1]

    @property
    def passage(self) -> int:
        """The disc's diameter in whole cells."""
        return max(1, math.ceil(2 * self.radius - SNAP))

    def swept(self) -> Geometry:
        """The ground that the disc can cover, with the corners that it rolls past."""
        return self.centres.buffer(self.radius, join_style="mitre")


def _areas_and_barriers(problem: FairProblem, angle: float) -> tuple[Geometry, Geometry]:
    assert problem.access
    error = _CURVE_ERROR * problem.access.passage
    areas = [as_geometry(area.shape, error, outside=False, angle=angle) for area in problem.areas]
    zones = [
        as_geometry(zone.shape, error, outside=True, angle=angle)
        for zone in problem.zones
        if zone.enabled and not zone.walkable
    ]
    return shapely.union_all(areas), shapely.union_all(zones)


def _way_in(door: Geometry, centres: Geometry, obstacles: Geometry, reach: float) -> Floats | None:
    """The shortest clear line, within `reach`, from an entrance to a place for the disc."""
    nearby = centres.intersection(door.buffer(1.1 * reach))
    if nearby.is_empty:
        return None
    around = shapely.points(shapely.get_coordinates(nearby.segmentize(reach / 8)))
    lines = shapely.shortest_line(door, [nearby, *around])
    for line in lines[np.argsort(shapely.length(lines), kind="stable")]:
        if line.length <= reach and not line.intersects(obstacles):
            way: Floats = shapely.get_coordinates(line)
            return way
    return None


def _why_no_way_in(problem: FairProblem, *, any_locked: bool) -> str:
    """Entrances outside the areas or inside a zone have been refused by `check`."""
    assert problem.access
    passage = problem.length_text(problem.access.passage)
    remedy = "Move one, unlock the stands near it," if any_locked else "Move one"
    return f"No entrance has room for a passage of {passage}. {remedy} or narrow the passage."
