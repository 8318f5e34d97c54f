"""The bodies of a problem as arrays, since there may be thousands."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Geometry, Ints, direction, polygon_geometry
from layout_studio.core.shapes import PathShape, Polygon
from layout_studio.kinds.racks.problem.bodies import (
    Body,
    Prism,
    Sphere,
    prism_faults,
    prism_outlines,
)


class Outlines:
    """The corners of many outlines in one array. Outline i has `counts[i]` from `firsts[i]` on."""

    def __init__(self, corners: Floats, counts: Ints) -> None:
        self.corners, self.counts = corners, counts
        self.firsts: Ints = np.cumsum(counts) - counts
        self.owners: Ints = np.repeat(np.arange(len(counts)), counts)

    def __getitem__(self, at: int) -> Floats:
        return self.corners[self.firsts[at] : self.firsts[at] + self.counts[at]]

    def taken(self, chosen: Ints) -> "Outlines":
        counts = self.counts[chosen]
        shifts = np.repeat(self.firsts[chosen] - np.cumsum(counts) + counts, counts)
        return Outlines(self.corners[shifts + np.arange(counts.sum())], counts)

    def placed(self, centers: Floats, degrees: Floats) -> "Outlines":
        """Each turned about the origin, and then moved to its centre."""
        along, (x, y) = direction(degrees)[self.owners], self.corners.T[:, :, None]
        turned = x * along + y * along[:, ::-1] * (-1, 1)
        return Outlines(turned + centers[self.owners, :2], self.counts)

    def boxes(self, margins: Floats) -> Floats:
        """The `bounds`, each grown by its margin."""
        return self.bounds + np.outer(margins, (-1, -1, 1, 1))

    def most(self, values: Floats) -> Floats:
        """For each outline, the largest of the values at its corners."""
        return np.maximum.reduceat(values, self.firsts)

    @cached_property
    def bounds(self) -> Floats:
        """Rows of left, bottom, right and top."""
        return np.hstack([-self.most(-self.corners), self.most(self.corners)])

    @cached_property
    def radii(self) -> Floats:
        """How far each reaches from the origin."""
        return self.most(np.hypot(*self.corners.T))

    @cached_property
    def following(self) -> Floats:
        """For each corner, the next of its outline."""
        after = np.arange(len(self.corners)) + 1
        after[self.firsts + self.counts - 1] = self.firsts
        return self.corners[after]

    @cached_property
    def geometries(self) -> np.ndarray:
        """Shapely's points and polygons."""
        shapes = np.empty(len(self.counts), object)
        points, polygons = np.flatnonzero(self.counts == 1), np.flatnonzero(self.counts > 1)
        shapes[points] = shapely.points(self.corners[self.firsts[points]])
        if len(polygons):
            rings = self.taken(polygons)
            shapes[polygons] = shapely.polygons(
                shapely.linearrings(rings.corners, indices=rings.owners)
            )
        return shapes


class BodyTable:
    """A row for each body. `faults` has those of the misshapen ones."""

    def __init__(self, bodies: Sequence[Body]) -> None:
        self.heights: Floats = np.array([body.height for body in bodies], float)
        self.roundings: Floats = np.array([body.rounding for body in bodies], float)
        self.balls = np.array([type(body) is Sphere for body in bodies], bool)
        prisms = {at: body for at, body in enumerate(bodies) if type(body) is Prism}
        faults = zip(prisms, prism_faults(list(prisms.values())), strict=True)
        self.faults = {at: fault for at, fault in faults if fault}
        prepared = iter(prism_outlines(list(prisms.values())))
        outlines = [next(prepared) if type(body) is Prism else body.outline for body in bodies]
        self.outlines = Outlines(
            np.concatenate([np.zeros((0, 2)), *outlines]), np.array([*map(len, outlines)], int)
        )
        self.reaches: Floats = self.outlines.radii + self.roundings

    @cached_property
    def areas(self) -> Floats:
        """Of the footprints."""
        return np.add.reduceat(self._triangles, self.outlines.firsts) + np.pi * self.roundings**2

    @cached_property
    def inner_radii(self) -> Floats:
        """Of the largest disc about its centre that each footprint holds."""
        sides = np.hypot(*(self.outlines.following - self.outlines.corners).T)
        return self.roundings - self.outlines.most(-2 * self._triangles / np.where(sides, sides, 1))

    @cached_property
    def outer_radii(self) -> Floats:
        """Of the smallest disc that holds each footprint."""
        return np.asarray(
            self.roundings + shapely.minimum_bounding_radius(self.outlines.geometries)
        )

    @cached_property
    def second_moments(self) -> Floats:
        """For each body, a 3 x 3 matrix: the means of xx, xy and so on over its volume."""
        a, b = self.outlines.corners, self.outlines.following
        products = sum(corner[:, :, None] * corner[:, None] for corner in (a, b, a + b))
        sums = np.add.reduceat(self._triangles[:, None, None] * products, self.outlines.firsts)
        means = np.zeros((len(self.heights), 3, 3))
        means[:, :2, :2] = sums / 12 / np.where(self.areas, self.areas, 1)[:, None, None]
        means[:, (0, 1), (0, 1)] += (self.roundings**2 / np.where(self.balls, 5, 4))[:, None]
        means[:, 2, 2] = self.heights**2 / np.where(self.balls, 20, 12)
        return means

    @cached_property
    def _triangles(self) -> Floats:
        """The area between each side and its body's centre."""
        a, b = self.outlines.corners, self.outlines.following
        return (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) / 2


def convex_parts(shape: Polygon | PathShape) -> list[Floats]:
    """Anticlockwise rings. Triangles are merged where they can be, since seams trap objects."""
    whole, parts = polygon_geometry(shape), list[Geometry]()
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(whole))
    for part in [whole] if _is_convex(whole) else triangles:
        grown = part
        for other in [other for other in parts if other.intersects(part)]:
            if _is_convex(both := grown.union(other)):
                parts.remove(other)
                grown = both
        parts.append(grown)
    return [shapely.get_coordinates(part.convex_hull)[:0:-1] for part in parts if part.area]


def _is_convex(geometry: Geometry) -> bool:
    return bool(geometry.area >= geometry.convex_hull.area * (1 - 1e-12))
