"""A scene as a flat drawing, seen from the front right and above, painted from back to front."""

import heapq
from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.drawing import Drawing, Mark, Region, Role, Segments
from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.solids import Scene, Solid, face_shades

_TO_EYE = np.array([1.0, -1.0, 1.0]) / np.sqrt(3)
_ON_PAPER = np.array([[1, 1, 0], [-1, 1, 2]]).T / np.sqrt([2, 6])


def isometric(scene: Scene) -> Drawing:
    hulls = scene.where(lambda solid: solid.role is Role.AREA)
    bodies = scene.where(lambda solid: solid.role is not Role.AREA)
    marks: list[Mark] = [_silhouette(hull) for hull in hulls]
    marks += [_edges(hull, front=False) for hull in hulls]
    for index in _back_to_front(bodies):
        marks += _visible_faces(bodies.solids[index])
    marks += [_edges(hull, front=True) for hull in hulls]
    return Drawing(marks)


def _normals(solid: Solid) -> Floats:
    """From the diagonals of each face, which also serves where two of its corners coincide."""
    picks = [(f[0], f[len(f) // 4], f[len(f) // 2], f[3 * len(f) // 4]) for f in solid.form.faces]
    a, b, c, d = solid.vertices[np.array(picks)].transpose(1, 0, 2)
    return np.cross(c - a, d - b)


def _visible_faces(solid: Solid) -> Iterator[Mark]:
    """A curved solid shows as shaded facets without lines, inside its outline."""
    normals, flat = _normals(solid), solid.vertices @ _ON_PAPER
    curved = len(solid.form.edges) < len(solid.vertices) + len(solid.form.faces) - 2
    if curved:
        yield _silhouette(solid)
    shades, facings = face_shades(normals), normals @ _TO_EYE
    for face, shade, facing in zip(solid.form.faces, shades, facings, strict=True):
        if facing > 0:
            yield Region(
                [flat[list(face)]],
                solid.ref,
                layer=solid.layer,
                role=solid.role,
                tone=solid.tone,
                shade=float(shade),
                outlined=not curved or len(face) > 4,
            )


def _silhouette(solid: Solid) -> Region:
    hull = shapely.convex_hull(shapely.linestrings(solid.vertices @ _ON_PAPER))
    ring = shapely.get_coordinates(hull)[:-1]
    return Region([ring], solid.ref, layer=solid.layer, role=solid.role, tone=solid.tone)


def _edges(hull: Solid, *, front: bool) -> Segments:
    ends = hull.vertices[hull.form.edges]
    offsets = ends.mean(axis=1) - hull.vertices.mean(axis=0)
    nearness = offsets / (np.ptp(hull.vertices, axis=0) + 1e-300) @ _TO_EYE
    chosen = (nearness >= 0.2) if front else (nearness < 0.2)
    return Segments(
        ends[chosen if chosen.any() else [0]] @ _ON_PAPER, layer=hull.layer, role=Role.GUIDE
    )


def _back_to_front(scene: Scene) -> list[int]:
    """A topological order of "hides"; where solids hide each other in a circle, by depth."""
    if not scene.solids:
        return []
    depths = (scene.extents.mean(axis=1) @ _TO_EYE).tolist()
    behind, ahead = _hiding_pairs(scene, np.array(depths))
    waiting_for = np.bincount(ahead, minlength=len(depths)).tolist()
    hiders: list[list[int]] = [[] for _ in depths]
    for back, front in zip(behind.tolist(), ahead.tolist(), strict=True):
        hiders[back].append(front)
    queue = [(count > 0, depths[index], index) for index, count in enumerate(waiting_for)]
    heapq.heapify(queue)
    order: dict[int, None] = {}
    while queue:
        index = heapq.heappop(queue)[2]
        if index not in order:
            order[index] = None
            for front in hiders[index]:
                waiting_for[front] -= 1
                if waiting_for[front] == 0:
                    heapq.heappush(queue, (False, depths[front], front))
    return list(order)


def _hiding_pairs(scene: Scene, depths: Floats) -> tuple[Ints, Ints]:
    """The pairs that overlap on paper, the one further from the eye first."""
    toward = scene.extents * np.sign(_TO_EYE)
    low, high = toward.min(axis=1), toward.max(axis=1)
    slack = 1e-6 * (high - low).min(axis=1, keepdims=True)
    low, high = low + slack, high - slack
    corners = (low - np.roll(high, -1, axis=1)), (high - np.roll(low, -1, axis=1))
    boxes = shapely.box(*corners[0].T[:2], *corners[1].T[:2])
    one, other = shapely.STRtree(boxes).query(boxes)
    meet = (
        (one < other)
        & (corners[0][one, 2] < corners[1][other, 2])
        & (corners[0][other, 2] < corners[1][one, 2])
    )
    one, other = one[meet], other[meet]
    first_behind = (high[one] <= low[other]).any(axis=1)
    apart = first_behind | (high[other] <= low[one]).any(axis=1)
    first_behind = np.where(apart, first_behind, depths[one] < depths[other])
    return np.where(first_behind, one, other), np.where(first_behind, other, one)
