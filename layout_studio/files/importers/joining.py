"""Finds the outlines that loose lines enclose."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Geometry, Ints

MOST_MEETINGS = 200_000
_BATCH = 128
_BRIDGES_PER_END = 3


@dataclass(frozen=True)
class Joined:
    """Each enclosed face, without its holes, and what it took to find them."""

    outlines: Sequence[Geometry]
    widest_gap: float
    unused_lines: int


def joined(lines: Sequence[Floats], gap: float) -> Joined | None:
    """Lines may cross, branch and repeat. None if they meet too often to be worked through."""
    strings = np.array([shapely.linestrings(line) for line in lines])
    if _meet_too_often(strings):
        return None
    grid = _grid_for(strings)
    network = shapely.union_all(strings, grid_size=grid)
    bridges = _bridges(shapely.get_parts(shapely.line_merge(network)), max(gap, 4 * grid))
    if len(bridges):
        network = shapely.union_all([network, *bridges], grid_size=grid)
    faces = shapely.get_parts(shapely.polygonize([network]))

    # Bridges leave slivers at corners, and between a line and its near double.
    least_width = np.full(len(faces), 4 * grid)
    least_width[_near(bridges, faces, 2 * grid)] = max(gap / 2, 4 * grid)
    faces = faces[2 * shapely.area(faces) > least_width * shapely.length(faces)]

    rings = shapely.get_exterior_ring(faces)
    bridged = bridges[_near(rings, _middles(bridges), 2 * grid)]
    used = _near(rings, _middles(strings), max(gap, 4 * grid))
    widest = float(shapely.length(bridged).max(initial=0))
    return Joined(
        list(shapely.polygons(rings)) if len(rings) else [],
        widest if widest > 4 * grid else 0,
        len(lines) - len(used),
    )


def _meet_too_often(strings: Geometry) -> bool:
    tree, meetings = shapely.STRtree(strings), 0
    for start in range(0, len(strings), _BATCH):
        one, other = tree.query(strings[start : start + _BATCH], "intersects")
        meetings += int(np.count_nonzero(one + start < other))
        if meetings > MOST_MEETINGS:
            return True
    return False


def _grid_for(strings: Geometry) -> float:
    """A spacing that swallows the noise of arithmetic, and nothing that was drawn."""
    bounds = shapely.total_bounds(strings)
    noise = max(1e-10 * max(bounds[2:] - bounds[:2]), 1e-14 * max(abs(bounds)), 1e-10)
    return 10.0 ** math.ceil(math.log10(noise))


def _middles(strings: Geometry) -> Geometry:
    return shapely.line_interpolate_point(strings, 0.5, normalized=True)


def _near(targets: Geometry, candidates: Geometry, distance: float) -> Ints:
    """Which candidates lie within `distance` of any target."""
    return np.unique(shapely.STRtree(candidates).query(targets, "dwithin", distance)[1])


def _bridges(chains: Geometry, gap: float) -> Geometry:
    """The shortest lines from each free end to the nearest chains within `gap`."""
    points, owners = shapely.get_coordinates(chains, return_index=True)
    if not len(points):
        return chains[:0]
    starts = np.flatnonzero(owners[:-1] == owners[1:])
    segments = shapely.linestrings(np.stack([points[starts], points[starts + 1]], axis=1))
    travelled = np.zeros(len(points))
    travelled[starts + 1] = shapely.length(segments)
    travelled = travelled.cumsum()

    tree, bridges = shapely.STRtree(segments), []
    for end in _free_ends(points, owners):
        tip = shapely.points(points[end])
        near = tree.query(tip, "dwithin", gap)
        first = starts[near]
        # An end may close on its own chain, but not on the stretch that leads up to it.
        way = np.abs(travelled[[first, first + 1]] - travelled[end]).min(axis=0)
        near = near[(owners[first] != owners[end]) | (way > 2 * gap)]
        if len(near):
            near = near[np.argsort(shapely.distance(tip, segments[near]))]
            nearest_of_chain = np.sort(np.unique(owners[starts[near]], return_index=True)[1])
            targets = segments[near[nearest_of_chain[:_BRIDGES_PER_END]]]
            bridges.extend(shapely.shortest_line(tip, targets))
    return np.array(bridges, dtype=object)


def _free_ends(points: Floats, owners: Ints) -> Ints:
    """The indices of the ends of chains at which no other chain ends."""
    firsts = np.flatnonzero(np.diff(owners, prepend=-1))
    ends = np.concatenate([firsts, firsts[1:] - 1, [len(points) - 1]])
    _, found, counts = np.unique(points[ends], axis=0, return_index=True, return_counts=True)
    free: Ints = ends[found[counts == 1]]
    return free
