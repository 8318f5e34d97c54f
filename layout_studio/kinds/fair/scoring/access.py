"""In a hall, a visitor can walk from an entrance to the front of every stand."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.score import Figure, Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.fair.problem.ground import core_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    if fair.walker:
        for index in np.flatnonzero(~fair.walker.reached).tolist():
            yield fair.violation(index, "cannot be reached from an entrance" + _why(fair, index))


def figures(fair: Evaluation) -> Iterator[Figure]:
    if fair.walker:
        if not fair.escape:  # With exits, the walk that matters is the way out.
            walks = fair.walker.walks()
            longest = float(walks.max(initial=0, where=np.isfinite(walks)))
            yield Figure("longest_walk", "Longest walk", longest, Measure.LENGTH)
        unreachable = int((~fair.walker.reached).sum())
        # A hall with types has figures enough, and its list of problems names these stands.
        yield Figure(
            "unreachable", "Unreachable", unreachable, detail=bool(fair.problem.stand_types)
        )


def _why(fair: Evaluation, index: int) -> str:
    """A column is small, and easily overlooked as the cause."""
    assert fair.walker
    stop = shapely.Point(fair.walker.stops[index])
    for zone in fair.problem.zones:
        core, radius = core_of(zone) if zone.column else (None, 0.0)
        if core and core.distance(stop) - radius < fair.walker.radius - fair.tolerance:
            return f": {zone.id} is before the middle of its front"
    return ""
