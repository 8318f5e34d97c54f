"""A floor cut into triangles. Points are complex numbers, which keeps plane arithmetic short."""

import math
from functools import cached_property

import numpy as np
import shapely
import shapely.ops
from numpy.typing import NDArray

from layout_studio.core.geometry import Floats, Geometry, Ints, polygons_in

Points = NDArray[np.complex128]

_HOLES_PER_TILE = 25


def as_complex(points: Floats) -> Points:
    return points[..., 0] + 1j * points[..., 1]


class FloorMesh:
    """`corners` numbers each triangle's `vertices` anticlockwise.

    Side 3t + k of triangle t runs from its corner k to the next.
    """

    def __init__(self, floor: Geometry) -> None:
        tiles = np.array([tile for part in polygons_in(floor) for tile in _tiles(part)])
        triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(tiles))
        self._tree = shapely.STRtree(triangles)
        rings = shapely.get_coordinates(shapely.orient_polygons(triangles)).reshape(-1, 4, 2)
        self.vertices, corners = np.unique(as_complex(rings[:, :3]), return_inverse=True)
        self.corners: Ints = corners.reshape(-1, 3)

    def triangles_at(self, points: Floats) -> Ints:
        """The triangle that holds each point, or the nearest for one a hair outside them all."""
        places = shapely.points(points)
        found = np.full(len(points), -1)
        inside, holders = self._tree.query(places, predicate="intersects")
        found[inside] = holders
        found[found < 0] = self._tree.nearest(places[found < 0])
        return found

    @cached_property
    def twins(self) -> Ints:
        """For each side, the same side of the neighbouring triangle, or -1 at the floor's edge."""
        starts, ends = self.corners.ravel(), np.roll(self.corners, -1, axis=1).ravel()
        keys, wanted = starts * len(self.vertices) + ends, ends * len(self.vertices) + starts
        order = np.argsort(keys)
        found = order[np.searchsorted(keys, wanted, sorter=order) % len(keys)]
        return np.where(keys[found] == wanted, found, -1)

    def bends(self) -> dict[int, tuple[complex, complex]]:
        """The vertices that a taut string can touch, with the unit directions of their two walls.

        The floor lies to the left of the first wall and to the right of the second.
        """
        edge = self.twins < 0
        starts, ends = self.corners.ravel()[edge], np.roll(self.corners, -1, axis=1).ravel()[edge]
        walls = np.sign(self.vertices[ends] - self.vertices[starts])
        onwards, back = np.zeros((2, len(self.vertices)), dtype=complex)
        onwards[starts], back[ends] = walls, -walls
        bends = starts[(onwards.conj() * back).imag[starts] < 1e-4]
        directions = zip(onwards[bends].tolist(), back[bends].tolist(), strict=True)
        return dict(zip(bends.tolist(), directions, strict=True))


def coarsened(floor: Geometry, step: float) -> Geometry:
    """The floor with one vertex for each `step`, or less, of the curves around its obstacles.

    Unlike a simplification by distance it only ever adds floor, so it closes no tight passage.
    """
    parts = shapely.orient_polygons(shapely.get_parts(floor))
    rings, owners = shapely.get_rings(parts, return_index=True)
    points, ring_of = shapely.get_coordinates(rings, return_index=True)
    closing = np.diff(ring_of, append=-1) != 0
    points, ring_of = points[~closing], ring_of[~closing]
    keep = _telling_vertices(as_complex(points), ring_of, step)
    rings = shapely.linearrings(points[keep], indices=ring_of[keep])
    coarse = shapely.multipolygons(shapely.polygons(rings, indices=owners))
    # Unions leave edges as short as rounding, whose directions would mislead a walk.
    return coarse.simplify(1e-6 * step, preserve_topology=False)


def _telling_vertices(points: Points, ring_of: Ints, step: float) -> Ints:
    """Every nook, and the middles of equal pieces of each curve: a run of short, bulging edges."""
    firsts = np.flatnonzero(np.diff(ring_of, prepend=-1))
    previous = np.arange(len(points)) - 1
    previous[firsts] = np.append(firsts[1:], len(points)) - 1
    arriving = points - points[previous]
    leaving = np.empty_like(arriving)
    leaving[previous] = arriving
    bulges = (arriving.conj() * leaving).imag < 0
    continues = bulges & bulges[previous] & (abs(arriving) < step / 2)
    continues[firsts] = False
    starts = np.flatnonzero(~continues)
    ends = np.append(starts[1:], len(points)) - 1
    along = abs(arriving).cumsum()
    pieces = 1 + ((along[ends] - along[starts]) // step).astype(int)
    curve = np.repeat(np.arange(len(starts)), pieces)
    shares = (np.arange(len(curve)) - (pieces.cumsum() - pieces)[curve] + 0.5) / pieces[curve]
    return np.unique(starts[curve] + np.rint((ends - starts)[curve] * shares).astype(int))


def _tiles(part: Geometry) -> list[Geometry]:
    """Pieces with few holes each, as triangulating takes quadratic time in their number."""
    across = math.isqrt(len(part.interiors) // _HOLES_PER_TILE)
    if across < 3:
        return [part]
    left, bottom, right, top = part.bounds
    cuts = [[(x, bottom), (x, top)] for x in np.linspace(left, right, across + 1)[1:-1]]
    cuts += [[(left, y), (right, y)] for y in np.linspace(bottom, top, across + 1)[1:-1]]
    return polygons_in(shapely.ops.split(part, shapely.multilinestrings(cuts)))
