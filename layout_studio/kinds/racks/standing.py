"""Placed objects on exact geometry: where they are, and how far from each other and the wall."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Geometry, Ints, turned
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.kinds.racks.bodies import Body, Sphere
from layout_studio.kinds.racks.hulls import CuboidHull, Hull
from layout_studio.kinds.racks.problem import Item, RacksProblem


@dataclass(frozen=True, eq=False)
class Standing:
    """`corners` is the body's outline, turned and in place."""

    item: Item
    placement: Placement
    ref: Ref
    corners: Floats

    @property
    def body(self) -> Body:
        return self.item.shape

    @property
    def rack(self) -> int:
        return self.placement.rack or 0

    @property
    def base(self) -> float:
        return self.placement.center[2] - self.body.height / 2

    @property
    def core(self) -> Geometry:
        one_point = len(self.corners) == 1
        return shapely.points(self.corners[0]) if one_point else shapely.polygons(self.corners)

    @property
    def reach(self) -> float:
        """From its centre to the furthest point of its footprint."""
        arms = self.corners - self.placement.center[:2]
        return float(np.linalg.norm(arms, axis=1).max()) + self.body.rounding

    @property
    def outer_radius(self) -> float:
        """How far it reaches from the container's axis."""
        return float(np.linalg.norm(self.corners, axis=1).max()) + self.body.rounding


def standing_objects(problem: RacksProblem, layout: Layout) -> list[Standing]:
    items = {item.id: item for item in problem.items}
    return [
        Standing(
            item, one, Ref(PLACEMENTS, at), turned(_outline(item.shape), one.angle) + one.center[:2]
        )
        for at, one in enumerate(layout.placements)
        if (item := items.get(one.item))
    ]


@lru_cache(maxsize=8192)
def _outline(body: Body) -> Floats:
    return body.outline


def wall_gap(hull: Hull, body: Body, corners: Floats, base: float) -> float:
    """Hulls are convex, so a body is nearest to the wall at its top or bottom rim."""
    is_ball = isinstance(body, Sphere)
    heights = [base + body.height / 2] if is_ball else [base, base + body.height]
    if isinstance(hull, CuboidHull):
        return float(hull.wall_distance(corners).min()) - body.rounding
    outmost = np.linalg.norm(corners, axis=1).max() + (0 if is_ball else body.rounding)
    gap = float(hull.wall_distance(np.array([(outmost, 0, z) for z in heights])).min())
    return gap - body.rounding if is_ball else gap


def near_pairs(
    objects: list[Standing], within: float
) -> Iterator[tuple[Standing, Standing, float]]:
    """Pairs on one rack with their gap: all that are nearer than `within`, and the nearest."""
    centers = np.array([one.placement.center[:2] for one in objects]).reshape(-1, 2)
    reaches = np.array([one.reach for one in objects])
    racks = np.array([one.rack for one in objects])

    def least_gaps(firsts: Ints, seconds: Ints) -> Floats:
        apart = np.linalg.norm(centers[firsts] - centers[seconds], axis=1)
        return np.asarray(apart - reaches[firsts] - reaches[seconds])

    # Any pair's gap limits how far away the nearest can be. Neighbours along x give a small one.
    order = np.lexsort((centers[:, 1], centers[:, 0], racks))
    shared = np.flatnonzero(np.diff(racks[order]) == 0)
    if not len(shared):
        return
    best = shared[least_gaps(order[shared], order[shared + 1]).argmin()]
    limit = max(within, gap_between(objects[order[best]], objects[order[best + 1]]))
    firsts, seconds = _meeting(centers, 1.01 * (reaches + limit / 2), racks)
    least, nearest = least_gaps(firsts, seconds), np.inf
    for at in np.argsort(least).tolist():
        if least[at] > max(within, nearest):
            return
        one, other = objects[firsts[at]], objects[seconds[at]]
        gap = gap_between(one, other)
        nearest = min(nearest, gap)
        yield one, other, gap


def _meeting(centers: Floats, halves: Floats, racks: Ints) -> tuple[Ints, Ints]:
    """The pairs on one rack whose squares meet."""
    squares = shapely.box(*(centers.T - halves), *(centers.T + halves))
    firsts, seconds = shapely.STRtree(squares).query(squares)
    kept = (firsts < seconds) & (racks[firsts] == racks[seconds])
    return firsts[kept], seconds[kept]


def gap_between(one: Standing, other: Standing) -> float:
    """In 3D, so that a ball may overhang something low. It is negative where they overlap."""
    ball, rest = (one, other) if isinstance(one.body, Sphere) else (other, one)
    level = signed_distance(one.core, other.core)
    if not isinstance(ball.body, Sphere):
        return level - one.body.rounding - other.body.rounding
    if isinstance(rest.body, Sphere):
        rise = ball.placement.center[2] - rest.placement.center[2]
        return float(np.hypot(level, rise)) - ball.body.radius - rest.body.radius
    aside = level - rest.body.rounding
    rise = max(0.0, ball.placement.center[2] - rest.base - rest.body.height)
    return (float(np.hypot(max(aside, 0), rise)) if rise else aside) - ball.body.radius


def signed_distance(one: Geometry, other: Geometry) -> float:
    """Between points or convex polygons. Where they overlap, minus the shortest way apart."""
    if distance := float(shapely.distance(one, other)):
        return distance
    differences = shapely.get_coordinates(one)[:, None] - shapely.get_coordinates(other)
    overlap = shapely.convex_hull(shapely.multipoints(differences.reshape(-1, 2)))
    return -float(overlap.boundary.distance(shapely.Point(0, 0))) if overlap.area else 0.0
