"""Turns outlines that lie inside others into holes, and drops those that repeat another."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, as_shapes
from layout_studio.core.shapes import Circle, Shape

# The share of its area by which one curve may differ when it is flattened in two ways.
SAME_AREA = 2e-4


@dataclass(eq=False)
class Outline:
    """A valid `body`, and the `circle` that it stands for, if any."""

    body: Geometry
    circle: Circle | None = None
    inner: list["Outline"] = field(default_factory=list)


@dataclass(frozen=True)
class Nested:
    """The parts of each region, in the order of drawing."""

    regions: Sequence[tuple[Shape, ...]]
    holes: int
    doubles: int


def nested(outlines: Sequence[Outline]) -> Nested:
    """Outlines that only touch or overlap stay separate regions."""
    pending, doubles = _outermost(outlines)
    regions: dict[Outline, tuple[Shape, ...]] = {}
    holes = 0
    while pending:
        outline = pending.pop()
        body = outline.body
        if outline.inner:
            body = body.difference(shapely.union_all([hole.body for hole in outline.inner]))
        if body.area <= SAME_AREA * outline.body.area:  # It is divided up, not pierced.
            pending += outline.inner
            continue
        whole_circle = None if outline.inner else outline.circle
        regions[outline] = (whole_circle,) if whole_circle else tuple(as_shapes(body))
        holes += len(outline.inner)
        pending += [island for hole in outline.inner for island in hole.inner]
    return Nested([regions[one] for one in outlines if one in regions], holes, doubles)


def _outermost(outlines: Sequence[Outline]) -> tuple[list[Outline], int]:
    """Put each outline into the smallest that holds it; return the rest, and a count of doubles."""
    by_size = sorted(outlines, key=lambda outline: -outline.body.area)
    bodies = np.array([outline.body for outline in by_size], dtype=object)
    tree, inside = shapely.STRtree(bodies), shapely.point_on_surface(bodies)
    placed = np.zeros(len(bodies), dtype=bool)
    outermost: list[Outline] = []
    for index, outline in enumerate(by_size):
        around = tree.query(inside[index])
        smallest_first = np.sort(around[placed[around]])[::-1]
        holders = (by_size[k] for k in smallest_first if _holds(bodies[k], outline.body))
        holder = next(holders, None)
        if holder and outline.body.area >= (1 - SAME_AREA) * holder.body.area:
            holder.circle = holder.circle or outline.circle
        else:
            (holder.inner if holder else outermost).append(outline)
            placed[index] = True
    return outermost, int(np.count_nonzero(~placed))


def _holds(outer: Geometry, inner: Geometry) -> bool:
    shapely.prepare(outer)
    if outer.covers(inner):
        return True
    return bool(outer.intersects(inner) and inner.difference(outer).area <= SAME_AREA * inner.area)
