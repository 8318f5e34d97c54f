"""Where a disc as wide as the passage can roll, starting from the entrances.

The disc's centre keeps a radius away from every wall and obstacle. The places left to it fall
into connected parts, and it can visit all of each part in which an entrance lets it start.
"""

from collections.abc import Iterator
from functools import cached_property, lru_cache

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.geometry import Bools, Floats, Geometry, edges_of, polygons_in
from layout_studio.core.layout import Layout
from layout_studio.core.shapes import Circle, Shape
from layout_studio.core.walking.floor_mesh import coarsened
from layout_studio.core.walking.shortest_walks import shortest_walks
from layout_studio.kinds.fair.problem import Access, Area, FairProblem
from layout_studio.kinds.fair.problem.ground import (
    barriers_of,
    body_of,
    is_near,
    site_of,
    tolerance_of,
)
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.kinds.fair.scoring.rows import Rows

# All three err in the disc's favour, so it passes a gap of exactly its width. Together they
# come to less than 0.1% of its radius.
_SLACK = 5e-5  # The share by which the disc is shrunk.
_CURVE_ERROR = 1e-4  # How far a round area's or zone's polygon strays, in radii of the disc.
_QUARTER_CHORDS = 20  # Chords in a quarter circle. They cut 0.077% off the radius.

_MANY_OBSTACLES = 40  # From this many on, walks are measured round coarser curves.


def walkable_floor(problem: FairProblem, layout: Layout) -> Geometry:
    """The floor that the disc sweeps or, on an open site, all that is free of obstacles."""
    tolerance = tolerance_of(problem)
    rows = Rows.of(Stands.of(layout.placements), tolerance)
    if problem.access:
        return Walker(problem, problem.access, rows).swept_floor()
    error = 100 * tolerance
    blocks = shapely.buffer(rows.blocks, tolerance, join_style="mitre")
    zones = [body_of(shape, error) for shape in barriers_of(problem)]
    return site_of(problem.areas, error).difference(shapely.union_all([*blocks, *zones]))


class Walker:
    """The disc, in one layout."""

    def __init__(
        self, problem: FairProblem, access: Access, rows: Rows, checkpoint: Checkpoint = carry_on
    ) -> None:
        self.checkpoint = checkpoint
        self.access, self.stands, self.tolerance = access, rows.stands, rows.tolerance
        self.radius = radius = access.passage / 2
        self.site = site_of(problem.areas, _CURVE_ERROR * radius)
        blocks, barriers = rows.blocks, barriers_of(problem)
        self.obstacle_count = len(blocks) + len(barriers)
        # Only the ways in are tested against the obstacles themselves.
        by_doors = (shape for shape in barriers if _is_near_an_entrance(shape, access))
        zones = [body_of(shape, _CURVE_ERROR * radius) for shape in by_doors]
        self.obstacles = shapely.STRtree([*blocks, *zones])
        too_near = list(_widened(blocks, radius))
        for shape in barriers:
            checkpoint()
            too_near.append(_near_zone(shape, radius))
        taken = shapely.disjoint_subset_union_all(too_near)
        checkpoint()
        self.room = _off_the_walls(problem.areas, radius).difference(taken)

    @cached_property
    def doorways(self) -> Floats:
        """Each entrance that lets the disc in, and where it starts, with shape (n, 2, 2)."""
        return np.array([way for way in self.ways_in if way is not None]).reshape(-1, 2, 2)

    @cached_property
    def ways_in(self) -> list[Floats | None]:
        """The same for every entrance, with None where it is blocked."""
        return [next(self._ways_in(np.array(point)), None) for point in self.access.entrances]

    @cached_property
    def territory(self) -> Geometry:
        """Everywhere that the disc's centre can go."""
        parts = shapely.STRtree(polygons_in(self.room))
        starts = shapely.points(self.doorways[:, 1])
        entered = np.unique(parts.nearest(starts) if len(parts) else [])
        territory = shapely.MultiPolygon([parts.geometries[part] for part in entered])
        shapely.prepare(territory)
        return territory

    @cached_property
    def coarse_territory(self) -> Geometry:
        """The territory with few vertices, on which walks are measured."""
        return coarsened(self.territory, self._curve_step())

    @cached_property
    def stops(self) -> Floats:
        """Where the disc's centre is when it touches the middle of each stand's front."""
        return self.stands.aisles(self.access.passage).centers

    @cached_property
    def reached(self) -> Bools:
        return self.can_visit(self.stops)

    def can_visit(self, places: Floats) -> Bools:
        within: Bools = shapely.intersects_xy(self.territory, places)
        return within

    def walks(self) -> Floats:
        """The shortest way from an entrance to each stand's front; infinite if there is none."""
        walks = np.full(len(self.stands), np.inf)
        if self.reached.any():
            self.checkpoint()
            entrances, starts = self.doorways[:, 0], self.doorways[:, 1]
            walks[self.reached] = self.radius + shortest_walks(
                self.coarse_territory,
                starts,
                np.hypot(*(starts - entrances).T),
                self.stops[self.reached],
                self.checkpoint,
            )
        return walks

    def swept_floor(self) -> Geometry:
        return self.territory.buffer(self.radius)

    def _curve_step(self) -> float:
        """Three vertices round a corner, or one where obstacles are many and walks are long."""
        return self.radius * (0.6 if self.obstacle_count < _MANY_OBSTACLES else 1.6)

    def _ways_in(self, entrance: Floats) -> Iterator[Floats]:
        """Straight, clear lines to places within a passage of the entrance, shortest first."""
        passage = self.access.passage
        if shapely.intersects_xy(self.room, *entrance):
            yield np.array([entrance, entrance])
        window = shapely.box(*entrance - 2 * passage, *entrance + 2 * passage)
        nearby = self.room.intersection(window)
        # Short edges, as an obstacle may hide the nearest point of a long one but not the rest.
        places = _nearest_points(edges_of(nearby.segmentize(passage / 16)), entrance)
        distances = np.hypot(*(places - entrance).T)
        for index in np.argsort(distances, kind="stable"):
            if distances[index] <= passage and self._is_clear(entrance, places[index]):
                yield np.array([entrance, places[index]])

    def _is_clear(self, entrance: Floats, place: Floats) -> bool:
        """The entrance itself may touch an obstacle, or lie outside the wall."""
        line = shapely.linestrings([entrance + (place - entrance) / 1000, place])
        if len(self.obstacles.query(line, predicate="dwithin", distance=self.tolerance)):
            return False
        return bool(shapely.get_num_geometries(self.site.intersection(line)) == 1)


def _is_near_an_entrance(shape: Shape, access: Access) -> bool:
    return any(is_near(point, shape, 2 * access.passage) for point in access.entrances)


def _nearest_points(edges: Floats, point: Floats) -> Floats:
    starts, spans = edges[:, 0], edges[:, 1] - edges[:, 0]
    squares = np.maximum((spans**2).sum(axis=1), np.finfo(float).tiny)
    shares = np.clip(((point - starts) * spans).sum(axis=1), 0, squares) / squares
    nearest: Floats = starts + spans * shares[:, None]
    return nearest


@lru_cache(maxsize=8)
def _off_the_walls(areas: tuple[Area, ...], radius: float) -> Geometry:
    site = site_of(areas, _CURVE_ERROR * radius)
    return site.difference(_near_edges(site, radius))


@lru_cache(maxsize=4096)
def _near_zone(shape: Shape, radius: float) -> Geometry:
    error = _CURVE_ERROR * radius
    if isinstance(shape, Circle):
        return body_of(shape.replace(radius=shape.radius + radius * (1 - _SLACK)), error)
    body = body_of(shape, error)
    return body.union(_near_edges(body, radius))


def _near_edges(geometry: Geometry, radius: float) -> Geometry:
    """Edge by edge, because a whole outline's buffer smooths over dents of 1% of the radius."""
    return shapely.union_all(_widened(shapely.linestrings(edges_of(geometry)), radius))


def _widened(geometries: Geometry, radius: float) -> Geometry:
    return shapely.buffer(geometries, radius * (1 - _SLACK), quad_segs=_QUARTER_CHORDS)
