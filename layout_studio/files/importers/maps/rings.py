"""Makes sound outlines with holes out of a map's rings."""

from collections.abc import Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Geometry
from layout_studio.files.repairing import repaired

_GRID = 1e-6


def with_holes(rings: Sequence[Floats]) -> list[list[Floats]]:
    """Outlines, each followed by its holes.

    Files often wind their rings the wrong way, so a ring is a hole if it lies in an outline.
    The winding decides only for a ring that lies partly outside.
    """
    rings = [ring for ring in rings if len(ring) >= 3]
    if len(rings) < 2:
        return [[ring] for ring in rings]
    bodies = repaired([shapely.Polygon(ring) for ring in rings])
    shapely.prepare(bodies)
    areas, tree = shapely.area(bodies), shapely.STRtree(bodies)
    winding = shapely.is_ccw([shapely.LinearRing(ring) for ring in rings])
    polygons: dict[int, list[Floats]] = {}
    for at in np.argsort(-areas, kind="stable").tolist():
        inner = bodies[at].representative_point()
        around = [
            other
            for other in tree.query(inner).tolist()
            if areas[other] > areas[at]
            and bodies[other].contains(inner)
            and (winding[other] != winding[at] or bodies[other].covers(bodies[at]))
        ]
        parent = min(around, key=lambda other: areas[other], default=None)
        if parent in polygons:
            polygons[parent].append(rings[at])
        else:
            polygons[at] = [rings[at]]
    return [polygons[at] for at in sorted(polygons)]


def loops_in(lines: Sequence[Floats]) -> list[Floats]:
    """The lines that are closed, and the rings that the others make end to end."""
    loops = [line for line in lines if _is_closed(line)]
    pieces = [line for line in lines if len(line) > 1 and not _is_closed(line)]
    if len(pieces) > 1:
        chains = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(pieces)))
        loops += filter(_is_closed, map(shapely.get_coordinates, chains))
    return loops


def _is_closed(line: Floats) -> bool:
    return len(line) > 3 and bool((line[0] == line[-1]).all())


def _extent(ring: Floats) -> float:
    return float(np.ptp(ring, axis=0).sum())


def body_of(polygons: Sequence[Sequence[Floats]]) -> tuple[Geometry, bool]:
    """The ground that the polygons cover, and whether they needed repair."""
    # Some programs list a hole before its outline.
    ordered = (sorted(one, key=_extent, reverse=True) if one[1:] else one for one in polygons)
    parts = [
        shapely.Polygon(outline, [hole for hole in holes if len(hole) >= 3])
        for outline, *holes in ordered
        if len(outline) >= 3
    ]
    body = shapely.MultiPolygon(parts)
    if body.is_valid:
        return shapely.remove_repeated_points(body), False
    return shapely.union_all(repaired(parts), grid_size=_GRID), True
