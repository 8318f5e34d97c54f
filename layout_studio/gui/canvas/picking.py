"""Finds the things of a drawing that lie at a point or within a box."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.drawing import Disc, Drawing, Mark, Path, Rectangles, Region, Role
from layout_studio.core.geometry import Floats, direction
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Bounds
from layout_studio.core.value import Point


def pick(drawing: Drawing, point: Point, reach: float, *, ground: bool = True) -> Ref | None:
    """The topmost thing at the point, or else the nearest within reach.

    Areas come last. Without `ground` they count only at their outlines.
    """
    candidates = []
    for order, mark in enumerate(_pickable(drawing)):
        left, bottom, right, top = mark.bounds
        if left - reach <= point[0] <= right + reach and bottom - reach <= point[1] <= top + reach:
            ref, gap = _nearest(mark, point)
            is_area = mark.role is Role.AREA
            if abs(gap) <= reach or (gap < 0 and (ground or not is_area)):
                candidates.append((is_area, max(gap, 0.0), -order, ref))
    return min(candidates)[-1] if candidates else None


def enclosed(drawing: Drawing, box: Bounds) -> set[Ref]:
    low, high = np.array(box[:2]), np.array(box[2:])
    refs: set[Ref] = set()
    for mark in _pickable(drawing):
        if isinstance(mark, Rectangles):
            inside = ((mark.corners >= low) & (mark.corners <= high)).all(axis=(1, 2))
            refs.update(mark.refs[index] for index in np.flatnonzero(inside).tolist())
        elif mark.ref and (low <= mark.bounds[:2]).all() and (high >= mark.bounds[2:]).all():
            refs.add(mark.ref)
    return refs


def gaps_to_segments(ends: Floats, point: Point) -> tuple[Floats, Floats]:
    """The distance to each segment, and its nearest point."""
    start, run = ends[:, 0], ends[:, 1] - ends[:, 0]
    share = ((point - start) * run).sum(axis=1) / np.maximum((run**2).sum(axis=1), 1e-300)
    feet = start + run * np.clip(share, 0, 1)[:, None]
    return np.linalg.norm(feet - point, axis=1), feet


def _pickable(drawing: Drawing) -> Iterator[Region | Disc | Path | Rectangles]:
    for mark in drawing:
        if isinstance(mark, Region | Disc | Path | Rectangles) and _has_owner(mark):
            yield mark


def _has_owner(mark: Mark) -> bool:
    owned = getattr(mark, "ref", None) or getattr(mark, "refs", None)
    return bool(owned) and mark.role is not Role.CLEARANCE


def _nearest(mark: Region | Disc | Path | Rectangles, point: Point) -> tuple[Ref, float]:
    """A thing of the mark and the distance to its outline, which is negative inside."""
    if isinstance(mark, Rectangles):
        offsets, along = point - mark.centers, direction(mark.angles)
        local = np.column_stack(
            [(offsets * along).sum(axis=1), (offsets * along[:, ::-1] * (-1, 1)).sum(axis=1)]
        )
        gaps = (np.abs(local) - mark.sizes / 2).max(axis=1)
        index = len(gaps) - 1 - int(np.maximum(gaps, 0)[::-1].argmin())
        return mark.refs[index], float(gaps[index])
    assert mark.ref is not None
    spot = shapely.Point(point)
    if isinstance(mark, Disc):
        return mark.ref, spot.distance(shapely.Point(mark.center)) - mark.radius
    if isinstance(mark, Path):
        return mark.ref, spot.distance(shapely.LineString(mark.points))
    rings = [shapely.Polygon(ring) for ring in mark.rings]
    gap = min(spot.distance(ring.exterior) for ring in rings)
    inside = sum(shapely.contains_xy(ring, *point) for ring in rings) % 2
    return mark.ref, -gap if inside else gap
