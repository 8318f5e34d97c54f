"""Placed objects on exact geometry: where they are, and how far from each other and the wall."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Geometry, turned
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
    if len(objects) < 2:
        return
    centers = np.array([one.placement.center[:2] for one in objects])
    reaches = np.array(
        [
            np.linalg.norm(o.corners - c, axis=1).max() + o.body.rounding
            for o, c in zip(objects, centers, strict=True)
        ]
    )
    racks = np.array([one.rack for one in objects])
    firsts, seconds = np.nonzero(np.triu(racks[:, None] == racks, 1))
    least = (
        np.linalg.norm(centers[firsts] - centers[seconds], axis=1)
        - reaches[firsts]
        - reaches[seconds]
    )
    nearest = np.inf
    for at in np.argsort(least).tolist():
        if least[at] > max(within, nearest):
            return
        one, other = objects[firsts[at]], objects[seconds[at]]
        gap = gap_between(one, other)
        nearest = min(nearest, gap)
        yield one, other, gap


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
