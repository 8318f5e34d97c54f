"""Finds the floor that one blockage can cut off from every exit.

The floor here is where the visitor's centre can go, so a blockage is a disc widened by the
visitor. Each ring of the floor's edge runs round one connected obstacle, and exits break a ring
into walls. A blockage encloses floor only if it touches the same wall twice, for between two
different walls a way is always left. So a pocket is a stretch of one wall, closed by a chord that
is shorter than the blockage is wide. This tries the chords between evenly spaced points of each
wall, and keeps the outermost. Rings round convex obstacles, as most blocks are, have no pockets.
"""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Bools, Floats, Geometry, Ints
from layout_studio.core.walking.floor_mesh import Points, as_complex

# All are in radii of the widened blockage.
STEP = 0.2  # Chords end at points this far apart.
_LONGEST_CHORD = 1.998  # The visitor passes a gap of exactly their width.
# A blockage in a square corner leaves the tip √2 from its centre. No deeper is only a nook...
_NOOK_DEPTH = 1.5
_NOOK_WALL = 4.0  # ...unless its wall is longer than this.


def pockets_in(
    floor: Geometry, exits: Floats, radius: float, checkpoint: Checkpoint
) -> Iterator[Floats]:
    """The outline of each pocket of one polygon. Its chord joins its last point to its first.

    `exits` are points on the floor's edge.
    """
    rings = shapely.get_rings(shapely.orient_polygons(floor))
    ring_of = shapely.STRtree(rings).nearest(shapely.points(exits))
    dents = shapely.area(shapely.convex_hull(rings)) - shapely.area(shapely.polygons(rings))
    dents[0] = np.inf
    for index in np.flatnonzero(dents > (STEP * radius) ** 2):
        checkpoint()
        ring = _Ring(rings[index], radius)
        yield from ring.pockets(exits[ring_of == index], exits[ring_of != index])


class _Ring:
    """A ring with the floor on its left. `points` go twice round, so any stretch is a slice."""

    def __init__(self, ring: Geometry, radius: float) -> None:
        self.ring, self.radius = ring, radius
        self.corners = shapely.get_coordinates(ring.segmentize(STEP * radius / 2))[:-1]
        self.count = len(self.corners)
        self.origin = self.corners[0]  # Areas lose their precision far from the origin.
        self.points: Points = np.tile(as_complex(self.corners - self.origin), 2)
        self.along = np.append(0, abs(np.diff(self.points)).cumsum())

    def pockets(self, own_exits: Floats, other_exits: Floats) -> Iterator[Floats]:
        chords = self._short_chords()
        chords = chords[:, self._pass_no_exit(chords, own_exits)]
        chords = chords[:, self._areas(chords) > 0]
        chords = chords[:, self._are_deep(chords)]
        if not chords.size:
            return
        near = shapely.intersects_xy(self.ring.convex_hull, other_exits)
        for point in as_complex(other_exits[near] - self.origin):
            chords = chords[:, ~self._surround(chords, point)]
        # Most chords lie within the outermost, and so are spared the slowest test.
        outer = chords[:, self._outermost(chords)]
        outer = outer[:, self._stay_on_floor(outer)]
        rest = chords[:, ~self._lie_within(chords, outer)]
        chords = np.hstack([outer, rest[:, self._stay_on_floor(rest)]])
        for first, last in chords[:, self._outermost(chords)].T.tolist():
            yield self.corners[np.arange(first, last + 1) % self.count]

    def _short_chords(self) -> Ints:
        """The first and last point of each stretch whose ends one blockage can touch."""
        steps = self.along[: self.count] // (STEP * self.radius)
        ends = np.flatnonzero(np.diff(steps, prepend=-1))
        places, reach = self.corners[ends], _LONGEST_CHORD * self.radius
        windows = shapely.box(*(places - reach).T, *(places + reach).T)
        first, last = ends[shapely.STRtree(shapely.points(places)).query(windows)]
        last = np.where(last < first, last + self.count, last)
        lengths = abs(self.points[last] - self.points[first])
        bent = self.along[last] - self.along[first] > lengths + STEP * self.radius
        return np.stack([first, last])[:, bent & (lengths > 0) & (lengths < reach)]

    def _pass_no_exit(self, chords: Ints, exits: Floats) -> Bools:
        is_exit = np.zeros(self.count, dtype=bool)
        for point in as_complex(exits - self.origin):
            is_exit[abs(self.points[: self.count] - point).argmin()] = True
        passed = np.append(0, np.tile(is_exit, 2).cumsum())
        clear: Bools = passed[chords[1] + 1] == passed[chords[0]]
        return clear

    def _areas(self, chords: Ints) -> Floats:
        """Twice the area that each encloses: positive for floor, negative for an obstacle."""
        (first, last), points = chords, self.points
        swept = np.append(0, (points[:-1].conj() * points[1:]).imag.cumsum())
        areas: Floats = swept[last] - swept[first] + (points[last].conj() * points[first]).imag
        return areas

    def _are_deep(self, chords: Ints) -> Bools:
        """Whether the stretch reaches well beyond a blockage that only just closes it."""
        start, end = self.points[chords]
        half = (end - start) / 2
        outwards = 1j * half / abs(half) * np.sqrt(self.radius**2 - abs(half) ** 2)
        tips = self.points[np.searchsorted(self.along, self.along[chords].mean(axis=0))]
        long = np.diff(self.along[chords], axis=0)[0] > _NOOK_WALL * self.radius
        deep: Bools = long | (abs(tips - (start + half + outwards)) > _NOOK_DEPTH * self.radius)
        return deep

    def _surround(self, chords: Ints, point: complex) -> Bools:
        """Whether each pocket's outline winds round the point."""
        (first, last), rays = chords, self.points - point
        angles = np.unwrap(np.angle(rays))
        turns = angles[last] - angles[first] + np.angle(rays[first] * rays[last].conj())
        inside: Bools = abs(turns) > np.pi
        return inside

    def _stay_on_floor(self, chords: Ints) -> Bools:
        """Whether each meets the ring only at its ends. It may cross other obstacles."""
        ends = self.corners[chords.T % self.count]
        shapely.prepare(self.ring)
        lines = shapely.linestrings(ends + (ends[:, ::-1] - ends) / 1000)
        clear: Bools = ~shapely.intersects(self.ring, lines)
        return clear

    def _outermost(self, chords: Ints) -> Ints:
        """The positions of those whose stretch is part of no other's."""
        order = np.lexsort((-chords[1], chords[0]))
        lasts = chords[1, order]
        covered = np.maximum.accumulate(np.append(lasts.max(initial=0) - self.count, lasts))
        outermost: Ints = order[lasts > covered[:-1]]
        return outermost

    def _lie_within(self, chords: Ints, others: Ints) -> Bools:
        covered = np.full(self.count, others[1].max(initial=0) - self.count)
        np.maximum.at(covered, *others)
        within: Bools = chords[1] <= np.maximum.accumulate(covered)[chords[0]]
        return within
