"""How far each stand is from the first place that has two separate ways out.

That is the disc's shortest way out of all `pockets`, or to an exit if that is nearer.
"""

from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, Geometry, edges_of, polygons_in
from layout_studio.core.walking.shortest_walks import Walks
from layout_studio.kinds.fair.scoring.escape import Escape
from layout_studio.kinds.fair.scoring.pockets import STEP, pockets_in


class DeadEnds:
    """A blockage is `aisle` across, so it keeps the disc's centre `radius` from its own."""

    def __init__(self, escape: Escape, aisle: float) -> None:
        self.escape, self.walker = escape, escape.walker
        self.radius = aisle / 2 + self.walker.radius
        # A pocket ends where the disc's centre is out in the crossing aisle, but a dead end is
        # measured to that aisle's edge, a radius sooner. For a wide disc, less is allowed for.
        self._overshoot = min(self.walker.radius, aisle / 3)

    @cached_property
    def lengths(self) -> Floats:
        """For each stand: 0 if it is in no dead end, and infinite if it has no way out at all."""
        lengths = np.where(self._trapped | np.isinf(self.escape.travel), self.escape.travel, 0.0)
        if self._walks:
            ways_out = np.maximum(self._walks.lengths - self._overshoot, 0)
            lengths[self._trapped] = np.minimum(lengths[self._trapped], ways_out)
        return lengths

    def route(self, index: int) -> Floats:
        """The points of a stand's way out of its dead end; none if it is in none."""
        if not self._trapped[index]:
            return np.empty((0, 2))
        if self._walks and self.lengths[index] < self.escape.travel[index]:
            return self._walks.route(int(self._trapped[:index].sum()))
        return self.escape.route(index)

    @cached_property
    def places(self) -> Geometry:
        """The floor of the dead ends that have stands, as far as the disc sweeps it."""
        return self._region.intersection(self.walker.territory).buffer(self.walker.radius)

    @cached_property
    def _pockets(self) -> tuple[list[Geometry], Floats]:
        """The pockets, and the chords that close them."""
        walker, pockets, chords = self.walker, [], []
        exits = np.concatenate([np.empty((0, 2)), *self.escape.landings])
        floors = shapely.get_parts(walker.territory)
        floor_of = shapely.STRtree(floors).nearest(shapely.points(exits))
        for index in np.unique(floor_of):
            floor, own = floors[index], exits[floor_of == index]
            if shapely.minimum_bounding_radius(shapely.multipoints(own)) < 0.999 * self.radius:
                pockets.append(floor)  # One blockage covers all its exits.
                continue
            for outline in pockets_in(floor, own, self.radius, walker.checkpoint):
                pockets += polygons_in(shapely.make_valid(shapely.polygons(outline)))
                chords.append(outline[[0, -1]])
        return pockets, np.reshape(chords, (-1, 2, 2))

    @cached_property
    def _region(self) -> Geometry:
        """The pockets joined, without those that have no stand."""
        self.walker.checkpoint()
        parts = np.array(polygons_in(shapely.union_all(self._pockets[0])), dtype=object)
        stops = shapely.STRtree(shapely.points(self.walker.stops[self.walker.reached]))
        return shapely.MultiPolygon(list(parts[np.unique(stops.query(parts, "intersects")[0])]))

    @cached_property
    def _trapped(self) -> Bools:
        inside: Bools = shapely.intersects_xy(self._region, self.walker.stops)
        return inside & self.walker.reached

    @cached_property
    def _walks(self) -> Walks | None:
        """From the mouths of the pockets, across only the floor in and near them."""
        walker = self.walker
        if not (self._trapped.any() and len(starts := self._mouths())):
            return None
        near = self._region.simplify(walker.radius / 4).buffer(walker.radius, quad_segs=1)
        floor, stops = walker.coarse_territory.intersection(near), walker.stops[self._trapped]
        return Walks(floor, starts, np.zeros(len(starts)), stops, walker.checkpoint)

    def _mouths(self) -> Floats:
        """Points along the lines across which the disc leaves the pockets."""
        edges, tolerance = edges_of(self._region), self.walker.tolerance
        chords = shapely.STRtree(shapely.linestrings(self._pockets[1]))
        on_chord, _ = chords.query(shapely.points(edges.mean(axis=1)), "dwithin", tolerance)
        rim = shapely.MultiLineString(list(edges[np.unique(on_chord)]))
        # A chord that runs through a block only touches the floor, and is no way out.
        lines = shapely.get_parts(rim.intersection(self.walker.territory))
        lines = shapely.segmentize(lines[shapely.length(lines) > tolerance], STEP * self.radius)
        return np.unique(shapely.get_coordinates(lines), axis=0)
