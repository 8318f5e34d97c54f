"""True distances from placed objects to the wall, zones and each other. Overlap is negative."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints, polygon_geometry
from layout_studio.core.shapes import Circle, Shape
from layout_studio.kinds.racks.problem.body_table import Outlines
from layout_studio.kinds.racks.problem.hulls import CuboidHull
from layout_studio.kinds.racks.scoring.placed import Placed

# A heap of objects has millions of pairs, so they are found and measured a few at a time.
OBJECTS_AT_ONCE = 256
PAIRS_AT_ONCE = 5000


def wall_gaps(placed: Placed) -> Floats:
    """Hulls are convex, so a body is nearest to the wall at its top or bottom rim."""
    hull, outlines, balls = placed.problem.container, placed.outlines, placed.balls
    if isinstance(hull, CuboidHull):
        return np.asarray(-outlines.most(-hull.wall_distance(outlines.corners)) - placed.roundings)
    outmost, halves = outlines.radii + placed.roundings * ~balls, placed.heights / 2 * ~balls
    rims = (
        np.column_stack([outmost, np.zeros(len(placed)), placed.centers[:, 2] + rise])
        for rise in (-halves, halves)
    )
    return np.asarray(np.minimum(*map(hull.wall_distance, rims)) - placed.roundings * balls)


def depths_in(placed: Placed, rack: int, zone: Shape) -> tuple[Ints, Floats]:
    """The objects near a zone, and how deep in it each is."""
    boxes = _boxes(placed, 0)
    meet = (boxes[:, :2] <= zone.bounds[2:]) & (boxes[:, 2:] >= zone.bounds[:2])
    near = np.flatnonzero(meet.all(axis=1) & (placed.racks == rack))
    cores, roundings = placed.outlines.geometries[near], placed.roundings[near]
    if isinstance(zone, Circle):
        return near, zone.radius + roundings - _signed(cores, shapely.Point(zone.center))
    ground, depths, flat = polygon_geometry(zone), roundings.copy(), roundings == 0
    depths[~flat] -= _signed(ground, cores[~flat])
    overlaps = shapely.intersection(shapely.make_valid(cores[flat]), ground)  # It may be concave.
    depths[flat] = 4 * shapely.area(overlaps) / np.maximum(shapely.length(overlaps), 1e-300)
    return near, depths


def near_pairs(placed: Placed, within: float) -> Iterator[tuple[Ints, Ints, Floats]]:
    """Batches of pairs on one rack with their gaps: all nearer than `within`, and the nearest."""
    centers, racks = placed.centers[:, :2], placed.racks
    reaches = placed.problem.bodies.reaches[placed.rows]

    def least_gaps(firsts: Ints, seconds: Ints) -> Floats:
        apart = np.hypot(*(centers[firsts] - centers[seconds]).T)
        return np.asarray(apart - 1.000001 * (reaches[firsts] + reaches[seconds]))

    # Any pair's gap limits how far away the nearest can be. Neighbours along x give a small one.
    order = np.lexsort((centers[:, 1], centers[:, 0], racks))
    shared = np.flatnonzero(np.diff(racks[order]) == 0)
    if not len(shared):
        return
    best = shared[np.argsort(least_gaps(order[shared], order[shared + 1]))[:20]]
    nearest = gaps_between(placed, order[best], order[best + 1]).min()
    limit = 1.01 * max(within, nearest) + placed.problem.slack
    boxes = shapely.box(*_boxes(placed, limit / 2).T)
    for rack in np.unique(racks):
        members = np.flatnonzero(racks == rack)
        tree = shapely.STRtree(boxes[members])
        for some in _batches(members, OBJECTS_AT_ONCE):
            asked, found = tree.query(boxes[some])
            pairs = np.column_stack([some[asked], members[found]])
            pairs = pairs[pairs[:, 0] < pairs[:, 1]]
            for batch in _batches(pairs, PAIRS_AT_ONCE):
                firsts, seconds = batch[least_gaps(*batch.T) <= limit].T
                yield firsts, seconds, gaps_between(placed, firsts, seconds)


def gaps_between(placed: Placed, firsts: Ints, seconds: Ints) -> Floats:
    """In 3D, so that a ball may overhang something low."""
    level = _signed_distances(placed.outlines, firsts, seconds)
    ball, rest = np.where(placed.balls[firsts], (firsts, seconds), (seconds, firsts))
    # A ball counts as its centre, grown by its radius.
    two_balls, z = placed.balls[rest], placed.centers[:, 2]
    aside = level - placed.roundings[rest] * ~two_balls
    over_the_top = np.maximum(z[ball] - z[rest] - placed.heights[rest] / 2, 0)
    rise = np.where(two_balls, z[ball] - z[rest], over_the_top * placed.balls[ball])
    apart = np.where(rise, np.hypot(np.maximum(aside, 0), rise), aside)
    return np.asarray(apart - placed.roundings[ball] - placed.roundings[rest] * two_balls)


def _signed_distances(outlines: Outlines, firsts: Ints, seconds: Ints) -> Floats:
    """Between points or convex polygons. Where they overlap, minus the shortest way apart."""
    distances: Floats = shapely.distance(outlines.geometries[firsts], outlines.geometries[seconds])
    polygons = outlines.counts[firsts] + outlines.counts[seconds] > 2
    if len(met := np.flatnonzero((distances == 0) & polygons)):
        ones = outlines.taken(firsts[met])
        others = outlines.taken(seconds[met][ones.owners])
        differences = ones.corners[others.owners] - others.corners
        paths = shapely.linestrings(differences, indices=ones.owners[others.owners])
        distances[met] = np.minimum(_signed(shapely.convex_hull(paths), shapely.Point(0, 0)), 0)
    return distances


def _signed(shapes: np.ndarray, points: np.ndarray) -> Floats:
    """The distance from shapes to points; for a point inside, minus that to the edge."""
    outside = shapely.distance(shapes, points)
    inside = shapely.distance(shapely.boundary(shapes), points)  # NaN for a point's.
    return np.asarray(np.where(outside > 0, outside, -np.nan_to_num(inside)))


def _boxes(placed: Placed, margin: float) -> Floats:
    return np.asarray(placed.outlines.bounds + np.outer(placed.roundings + margin, (-1, -1, 1, 1)))


def _batches(rows: Ints, size: int) -> Iterator[Ints]:
    return (rows[at : at + size] for at in range(0, len(rows), size))
