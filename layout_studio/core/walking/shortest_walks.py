"""Exact shortest ways across a floor with obstacles.

A beam is a wedge of straight lines from one point. Beams spread from the starts like light,
triangle by triangle, nearest first. A corner of an obstacle that they reach sends new beams into
the shadow behind it. A beam is dropped once all that it reaches is nearer by another way.
This is Chen and Han's method with Xin and Wang's filter, in the plane.
"""

import cmath
import heapq
import itertools
import math

import numpy as np

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.geometry import Floats, Geometry, Ints
from layout_studio.core.walking.floor_mesh import FloorMesh, Points, as_complex

_ROUNDING = 1e-9
_OVERLAP = cmath.rect(1, 1e-3)  # Turns a beam's edge a little, so that no dark seam remains.

# A beam's source, the walk up to there, and the unit directions of its left and right edges.
# `(u.conjugate() * v).imag` is positive where v points to the left of u.
Beam = tuple[complex, float, complex, complex]


def shortest_walks(
    floor: Geometry,
    starts: Floats,
    head_starts: Floats,
    ends: Floats,
    checkpoint: Checkpoint = carry_on,
) -> Floats:
    """The shortest walk to each end from any start, counting the way already gone to that start."""
    return Walks(floor, starts, head_starts, ends, checkpoint).lengths


class Walks:
    """The `lengths` of the shortest walks, and their routes."""

    def __init__(
        self,
        floor: Geometry,
        starts: Floats,
        head_starts: Floats,
        ends: Floats,
        checkpoint: Checkpoint = carry_on,
    ) -> None:
        checkpoint()
        mesh = FloorMesh(floor)
        checkpoint()
        flood = _Flood(mesh)
        triangles, points = mesh.triangles_at(starts).tolist(), as_complex(starts).tolist()
        for triangle, start, gone in zip(triangles, points, head_starts, strict=True):
            flood.start(triangle, start, float(gone))
        flood.spread(checkpoint)
        self._ends, self._previous = as_complex(ends), flood.previous
        self.lengths, self._last_bends = flood.walks_to(self._ends, mesh.triangles_at(ends))

    def route(self, end: int) -> Floats:
        """The points of the walk from an end back to its start; none if there is no walk."""
        if math.isinf(self.lengths[end]):
            return np.empty((0, 2))
        points = [self._ends[end], self._last_bends[end]]
        while points[-1] in self._previous:
            points.append(self._previous[points[-1]])
        return np.column_stack([np.real(points), np.imag(points)])


class _Flood:
    """It keeps plain lists, as the work is one number at a time."""

    def __init__(self, mesh: FloorMesh) -> None:
        self.mesh = mesh
        self.points: list[complex] = mesh.vertices.tolist()
        self.twins: list[int] = mesh.twins.tolist()
        self.bends = mesh.bends()
        # For each side: its two ends, the corner opposite, and the triangle's next two sides.
        numbers = np.arange(mesh.corners.size).reshape(-1, 3)
        columns = [np.roll(mesh.corners, -k, axis=1) for k in (0, 1, 2)]
        columns += [np.roll(numbers, -k, axis=1) for k in (1, 2)]
        self.sides: list[list[int]] = np.stack(columns, axis=-1).reshape(-1, 5).tolist()
        self.sides_facing: list[list[int]] = [[] for _ in self.points]
        for side, (_, _, opposite, _, _) in enumerate(self.sides):
            self.sides_facing[opposite].append(side)
        self.walks = [math.inf] * len(self.points)
        self.headings = [0j] * len(self.points)
        self.previous: dict[complex, complex] = {}  # Where the walk to a vertex last bent.
        self.lit: list[tuple[int, complex, float, complex, complex]] = []
        # Holds vertices that are to shine, and beams with the side by which they enter.
        self.queue: list[tuple[float, int, int, Beam | None]] = []
        self.tickets = itertools.count()

    def start(self, triangle: int, point: complex, gone: float) -> None:
        middle = self.mesh.vertices[self.mesh.corners[triangle]].mean().item()
        point += (middle - point) * 1e-6  # Off the sides, so that each is seen at an angle.
        self.lit.append((triangle, point, gone, 0j, 0j))
        for side in range(3 * triangle, 3 * triangle + 3):
            self._leave(side, (point, gone, *self._look_at(side, point, gone)))

    def spread(self, checkpoint: Checkpoint) -> None:
        while self.queue:
            walk, _, place, beam = heapq.heappop(self.queue)
            if beam:
                self._cross(place, beam)
            elif walk == self.walks[place]:
                checkpoint()
                self._round(place)

    def walks_to(self, ends: Points, triangles: Ints) -> tuple[Floats, Points]:
        """The walk to each end, and where it last bends.

        Each end is reached from a corner of its triangle, or by a beam that lit it.
        """
        corners = self.mesh.corners[triangles]
        last_legs = abs(self.mesh.vertices[corners] - ends[:, None])
        by_corner = np.array(self.walks)[corners] + last_legs
        walks: Floats = by_corner.min(axis=1)
        bends = self.mesh.vertices[corners[np.arange(len(ends)), by_corner.argmin(axis=1)]]
        lit, sources, gone, lefts, rights = map(np.array, zip(*self.lit, strict=True))
        end, beam = _equal_pairs(triangles, lit)
        ways = ends[end] - sources[beam]
        margins = np.minimum((rights[beam].conj() * ways).imag, (ways.conj() * lefts[beam]).imag)
        seen = margins >= -_ROUNDING * abs(ways)
        end, beam, by_beam = end[seen], beam[seen], (gone[beam] + abs(ways))[seen]
        np.minimum.at(walks, end, by_beam)
        best = by_beam == walks[end]
        bends[end[best]] = sources[beam[best]]
        return walks, bends

    def _round(self, vertex: int) -> None:
        """Lights the shadow that a corner casts, between the arriving beam and a wall."""
        source, gone, heading = self.points[vertex], self.walks[vertex], self.headings[vertex]
        onwards, back = self.bends[vertex]
        sines = (heading.conjugate() * onwards).imag, (heading.conjugate() * back).imag
        if max(sines) < 1e-4:
            shadow = heading * _OVERLAP, onwards
        elif min(sines) > -1e-4:
            shadow = back, heading / _OVERLAP
        else:
            return
        for side in self.sides_facing[vertex]:
            view = self._look_at(side, source, gone)
            left = shadow[0] if _is_between(shadow[0], *view) else view[0]
            right = shadow[1] if _is_between(shadow[1], *view) else view[1]
            if _is_between(left + right, *shadow):
                self._leave(side, (source, gone, left, right))

    def _look_at(self, side: int, source: complex, gone: float) -> tuple[complex, complex]:
        """Reaches a side's left and right ends from within its triangle; gives their directions."""
        first, second, _, _, _ = self.sides[side]
        right, left = self.points[first] - source, self.points[second] - source
        to_right, to_left = abs(right), abs(left)
        self._reach(first, gone + to_right, right / to_right, source)
        self._reach(second, gone + to_left, left / to_left, source)
        return left / to_left, right / to_right

    def _cross(self, side: int, beam: Beam) -> None:
        """Takes a beam across the triangle that it enters, and splits it at the far corner."""
        source, gone, left, right = beam
        _, _, corner, right_side, left_side = self.sides[side]
        self.lit.append((side // 3, *beam))
        way = self.points[corner] - source
        middle = way / abs(way)
        room_left, room_right = (middle.conjugate() * left).imag, (right.conjugate() * middle).imag
        if room_left > -_ROUNDING and room_right > -_ROUNDING:
            self._reach(corner, gone + abs(way), middle, source)
        if room_left > _ROUNDING:
            self._leave(left_side, (source, gone, left, middle if room_right > 0 else right))
        if room_right > _ROUNDING:
            self._leave(right_side, (source, gone, middle if room_left > 0 else left, right))

    def _leave(self, side: int, beam: Beam) -> None:
        """Queues a beam for the next triangle, unless a way by either end of the side beats it."""
        if (twin := self.twins[side]) < 0:
            return
        source, gone, left, right = beam
        first, second, _, _, _ = self.sides[side]
        right_end, left_end = self.points[first] - source, self.points[second] - source
        normal = (left_end - right_end).conjugate()
        height = (normal * right_end).imag
        left_rise, right_rise = (normal * left).imag, (normal * right).imag
        if abs(right_end) + abs(left_end) < abs(normal) * (1 + _ROUNDING):
            self._queue(gone, twin, beam)  # The source lies on the side, in a flat triangle.
        elif max(height, left_rise, right_rise) < 0:
            to_left, to_right = height / left_rise, height / right_rise
            lead_left = self.walks[first] + abs(left * to_left - right_end) - gone - to_left
            lead_right = self.walks[second] + abs(right * to_right - left_end) - gone - to_right
            if min(lead_left, lead_right) >= -_ROUNDING * (gone + to_left):
                self._queue(gone + min(to_left, to_right), twin, beam)

    def _queue(self, walk: float, place: int, beam: Beam | None) -> None:
        heapq.heappush(self.queue, (walk, next(self.tickets), place, beam))

    def _reach(self, vertex: int, walk: float, heading: complex, source: complex) -> None:
        if walk < self.walks[vertex] * (1 - _ROUNDING):
            self.walks[vertex], self.headings[vertex] = walk, heading
            self.previous[self.points[vertex]] = source
            if vertex in self.bends:
                self._queue(walk, vertex, None)


def _is_between(direction: complex, left: complex, right: complex) -> bool:
    return (right.conjugate() * direction).imag >= 0 and (direction.conjugate() * left).imag >= 0


def _equal_pairs(these: Ints, those: Ints) -> tuple[Ints, Ints]:
    """All pairs of positions at which the two arrays hold the same number."""
    order = np.argsort(those)
    firsts = np.searchsorted(those[order], these)
    counts = np.searchsorted(those[order], these, side="right") - firsts
    ranks = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(np.arange(len(these)), counts), order[np.repeat(firsts, counts) + ranks]
