"""The disc's shortest ways from the stands to the exits."""

from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, Geometry, edges_of
from layout_studio.core.walking.shortest_walks import Walks
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import doors_of
from layout_studio.kinds.fair.scoring.walking import Walker

# Both are in radii of the disc.
_NEAR_ENOUGH = 0.1  # It may stop this far short of an exit, as it must at one in a corner.
_LANDING_STEP = 1.5  # Walks end at points along an exit that are at most this far apart.


class Escape:
    """`doors` holds each exit's part of the outline."""

    def __init__(self, problem: FairProblem, walker: Walker) -> None:
        self.walker = walker
        self.doors: Geometry = np.array(doors_of(problem), dtype=object)

    @cached_property
    def landings(self) -> list[Floats]:
        """For each exit, points where the disc's centre is when the disc touches it."""
        edges = edges_of(self.walker.territory)
        lows, highs = edges.min(axis=1), edges.max(axis=1)
        reach = self.walker.radius * (1 + _NEAR_ENOUGH)
        landings = []
        for door, box in zip(self.doors, shapely.bounds(self.doors), strict=True):
            near = ((highs >= box[:2] - reach) & (lows <= box[2:] + reach)).all(axis=1)
            landings.append(_landings(door, edges[near], self.walker.radius))
        return landings

    @cached_property
    def usable(self) -> Bools:
        """Whether the disc can reach each exit."""
        return np.array([len(points) > 0 for points in self.landings], dtype=bool)

    @cached_property
    def travel(self) -> Floats:
        """From the middle of each stand's front to the nearest exit; infinite if there is none."""
        travel = np.full(len(self.walker.stands), np.inf)
        if self._walks:
            # The disc's centre starts a radius from the front, and ends a radius from the exit.
            travel[self.walker.reached] = self._walks.lengths + 2 * self.walker.radius
        return travel

    def route(self, index: int) -> Floats:
        """The points of a stand's way, from its front to an exit; none if it has no way."""
        if not self._walks or np.isinf(self.travel[index]):
            return np.empty((0, 2))
        way = self._walks.route(int(self.walker.reached[:index].sum()))
        steps_out = shapely.shortest_line(self.doors[self.usable], shapely.Point(way[-1]))
        door = shapely.get_coordinates(steps_out[shapely.length(steps_out).argmin()])[0]
        return np.vstack([self.walker.stands.corners[index, 1:3].mean(axis=0), way, door])

    @cached_property
    def _walks(self) -> Walks | None:
        walker = self.walker
        if not (self.usable.any() and walker.reached.any()):
            return None
        starts, stops = np.concatenate(self.landings), walker.stops[walker.reached]
        floor = walker.coarse_territory
        return Walks(floor, starts, np.zeros(len(starts)), stops, walker.checkpoint)


def _landings(door: Geometry, edges: Floats, radius: float) -> Floats:
    """The nearest places to points along the door, on these edges of the disc's territory."""
    if not len(edges):
        return np.empty((0, 2))
    rim, step = shapely.multilinestrings(edges), _LANDING_STEP * radius
    count = int(np.ceil(door.length / step)) + 1
    along = shapely.line_interpolate_point(door, np.linspace(0, 1, count), normalized=True)
    lines = shapely.shortest_line(rim, along)
    lines = lines[shapely.length(lines) <= radius * (1 + _NEAR_ENOUGH)]
    if not len(lines):  # The disc may still touch the door between two of the points.
        lines = shapely.shortest_line(rim, [door])
        lines = lines[shapely.length(lines) <= radius * (1 + _NEAR_ENOUGH)]
    places: Floats = shapely.get_coordinates(lines)[::2]
    return places
