"""The search for the direction of the strips that holds the most stands.

It tries the directions of the walls and all 360 whole degrees (half a turn moves the grid's
origin, so it can change the count), and then ever finer steps around the best of them. Each
direction first gets a quick upper bound, and is counted exactly only if that beats the leader.
"""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, edges_of, polygon_geometry
from layout_studio.core.layout import Placement
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.methods.matrix.counting import stands_by_phase
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.ground import (
    CURVE_ERROR,
    aisles_of,
    best_ground,
    usable_ground,
)
from layout_studio.kinds.fair.methods.matrix.refining import refined
from layout_studio.kinds.fair.methods.matrix.runs import usable_runs
from layout_studio.kinds.fair.methods.strips import tuning
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.direction import degrees_apart
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.parallel import thread_pool
from layout_studio.solving.run import Stopped


def stands_by_angle(
    problem: FairProblem, locked: Sequence[Placement] = (), stop: Callable[[], bool] = lambda: False
) -> dict[float, int]:
    """Exact counts, ignoring access, by rising angle; those known so far if stopped.

    They cover the degrees from 0 to 179, the walls and the best refined directions.
    """

    def checkpoint() -> None:
        if stop():
            raise Stopped

    search = AngleSearch(
        refined(problem.active().replace(angle="best"), locked), locked, checkpoint
    )
    with contextlib.suppress(Stopped):
        for angle in (*map(float, range(180)), *search.walls):
            search.count(angle)
        search.best()
    return dict(sorted(search.counts.items()))


def wall_directions(problem: FairProblem) -> list[float]:
    """The four directions square to each straight wall, those with the most wall first."""
    lengths: dict[float, float] = defaultdict(float)
    for area in problem.areas:
        if not isinstance(area.shape, Circle):
            x, y = np.diff(edges_of(polygon_geometry(area.shape)), axis=1)[:, 0].T
            for angle, length in zip(np.degrees(np.arctan2(y, x)), np.hypot(x, y), strict=True):
                lengths[round(float(angle) % 90, 12) % 90] += length
    longest = sorted(lengths, key=lambda angle: -lengths[angle])[: tuning.MOST_WALLS]
    return _four_ways(longest or [0.0])


@dataclass(frozen=True, eq=False)
class AngleSearch:
    """`counts` and `bounds` include the locked stands. A grid too fine to hold gets neither."""

    problem: FairProblem
    locked: Sequence[Placement] = ()
    checkpoint: Checkpoint = carry_on
    threads: int = 1
    counts: dict[float, int] = field(default_factory=dict)
    bounds: dict[float, int] = field(default_factory=dict)

    @cached_property
    def walls(self) -> list[float]:
        return wall_directions(self.problem)

    @property
    def leader(self) -> float:
        """The best direction so far; of equals, the first that was counted."""
        return max(self.counts, key=self.counts.__getitem__, default=self.walls[0])

    def best(self) -> float:
        for _ in self.improvements():
            pass
        return self.leader

    def improvements(self) -> Iterator[tuple[float, int]]:
        """Search, yielding the leader and its stands after each stage."""
        for angles in self._stages():
            self._try(angles)
            if self.counts:
                yield self.leader, self.counts[self.leader]

    def promising(self) -> list[float]:
        """The best few directions that really differ, and the main walls', best first."""
        known = self.bounds | self.counts
        chosen = [self.leader]
        for angle in sorted(known, key=lambda angle: -known[angle]):
            if len(chosen) == tuning.PROMISING_ANGLES:
                break
            if all(degrees_apart(angle, other) > tuning.ALIKE_DEGREES for other in chosen):
                chosen.append(angle)
        angles = dict.fromkeys([*self.walls[:2], *self.walls[4:6], *chosen])
        return sorted(filter(self._grid, angles), key=lambda a: -known.get(a, 0)) or chosen

    def count(self, angle: float) -> None:
        self.checkpoint()
        if angle not in self.counts and (grid := self._grid(angle)):
            ground = best_ground(self.problem, grid, self.locked)
            self.counts[angle] = ground.stands + len(self.locked)

    def _stages(self) -> Iterator[Sequence[float]]:
        yield self.walls[:4]
        yield [*self.walls, *_four_ways(sorted({stand.angle % 90 for stand in self.locked}))]
        # Every tenth degree first, in case time runs out.
        for stride in (10, 1):
            yield [float(degree) for degree in range(0, 360, stride)]
        for leaders, step, reach in tuning.REFINEMENTS:
            known = self.bounds | self.counts
            centres = sorted(known, key=lambda angle: -known[angle])[:leaders]
            offsets = [step * n for n in range(-reach, reach + 1)]
            yield [
                round((centre + offset) % 360, 2) % 360 for centre in centres for offset in offsets
            ]

    def _try(self, angles: Sequence[float]) -> None:
        fresh = [angle for angle in dict.fromkeys(angles) if angle not in self.bounds]
        with thread_pool(self.threads) as executor:
            found = zip(fresh, executor.map(self._bound, fresh), strict=True)
            bounds = {angle: bound for angle, bound in found if bound is not None}
        self.bounds.update(bounds)
        for angle in sorted(bounds, key=lambda angle: -bounds[angle]):
            if bounds[angle] > max(self.counts.values(), default=-1):
                self.count(angle)

    def _bound(self, angle: float) -> int | None:
        """One outline serves all angles: the slack makes up for how it rounds the curves."""
        self.checkpoint()
        if (grid := self._grid(angle)) is None:
            return None
        runs = usable_runs(self._outline, grid, slack=1.01 * CURVE_ERROR)
        return int(stands_by_phase([runs], Blocks.of(self.problem, grid)).max()) + len(self.locked)

    @cached_property
    def _outline(self) -> Floats:
        stands = Stands.of(self.locked)
        taken = [*shapely.polygons(stands.corners), *aisles_of(stands, self.problem)]
        return edges_of(usable_ground(self.problem, 0.0) - shapely.union_all(taken))

    def _grid(self, angle: float) -> Grid | None:
        try:
            return Grid.of(self.problem, angle)
        except InputError:
            return None


def _four_ways(angles: Iterable[float]) -> list[float]:
    return [angle + turn for angle in angles for turn in (0, 90, 180, 270)]
