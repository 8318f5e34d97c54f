"""Objects keep their clearance from each other. Gaps are true ones; overlap is negative."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.score import Violation
from layout_studio.kinds.racks.problem import denoised
from layout_studio.kinds.racks.problem.body_table import Outlines
from layout_studio.kinds.racks.scoring.placed import Placed

# A heap of objects has millions of pairs, so they are found and measured a few at a time.
OBJECTS_AT_ONCE = 256
PAIRS_AT_ONCE = 5000
MOST_CLASHES = 10_000  # Beyond this, no more are looked for.


def clashes(placed: Placed) -> tuple[float, list[Violation]]:
    """The smallest gap between two objects, and those that are too small, the worst first."""
    problem, slack, text = placed.problem, placed.problem.slack, placed.problem.length_text
    least, found, needs = math.inf, list[tuple[float, int, int]](), text(problem.clearance)
    for firsts, seconds, gaps in near_pairs(placed, problem.clearance):
        least, near = gaps.min(initial=least), gaps < problem.clearance - slack
        found += zip(*(column[near].tolist() for column in (gaps, firsts, seconds)), strict=True)
        if len(found) >= MOST_CLASHES:
            break
    violations = []
    for gap, first, second in sorted(found):
        other = placed[second]
        if gap < -slack:
            fault = f"overlaps {other.item.id} by {text(-gap)}"
        else:
            fault = f"is {text(denoised(gap, slack))} from {other.item.id} and needs {needs}"
        violations.append(placed.fault(first, fault, other.ref))
    return denoised(least, slack), violations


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
    boxes = shapely.box(*placed.outlines.boxes(placed.roundings + limit / 2).T)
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
    level = _outline_gaps(placed.outlines, firsts, seconds)
    ball, rest = np.where(placed.balls[firsts], (firsts, seconds), (seconds, firsts))
    # A ball counts as its centre, grown by its radius.
    two_balls, z = placed.balls[rest], placed.centers[:, 2]
    aside = level - placed.roundings[rest] * ~two_balls
    over_the_top = np.maximum(z[ball] - z[rest] - placed.heights[rest] / 2, 0)
    rise = np.where(two_balls, z[ball] - z[rest], over_the_top * placed.balls[ball])
    apart = np.where(rise, np.hypot(np.maximum(aside, 0), rise), aside)
    return np.asarray(apart - placed.roundings[ball] - placed.roundings[rest] * two_balls)


def _outline_gaps(outlines: Outlines, firsts: Ints, seconds: Ints) -> Floats:
    """Between points or convex polygons. Where they overlap, minus the shortest way apart."""
    distances: Floats = shapely.distance(outlines.geometries[firsts], outlines.geometries[seconds])
    polygons = outlines.counts[firsts] + outlines.counts[seconds] > 2
    if len(met := np.flatnonzero((distances == 0) & polygons)):
        ones = outlines.taken(firsts[met])
        others = outlines.taken(seconds[met][ones.owners])
        differences = ones.corners[others.owners] - others.corners
        paths = shapely.linestrings(differences, indices=ones.owners[others.owners])
        distances[met] = np.minimum(
            signed_distance(shapely.convex_hull(paths), shapely.Point(0, 0)), 0
        )
    return distances


def signed_distance(shapes: np.ndarray, points: np.ndarray) -> Floats:
    """The distance from shapes to points; for a point inside, minus that to the edge."""
    outside = shapely.distance(shapes, points)
    inside = shapely.distance(shapely.boundary(shapes), points)  # NaN for a point's.
    return np.asarray(np.where(outside > 0, outside, -np.nan_to_num(inside)))


def _batches(rows: Ints, size: int) -> Iterator[Ints]:
    return (rows[at : at + size] for at in range(0, len(rows), size))
