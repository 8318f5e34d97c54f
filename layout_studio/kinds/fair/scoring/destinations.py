"""A visitor can come within a passage of every destination."""

from collections.abc import Iterator

import shapely

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem.wording import point_name
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    if not (fair.problem.access and fair.problem.access.destinations and (walker := fair.walker)):
        return
    reach = walker.access.passage + fair.tolerance
    for index, point in enumerate(walker.access.destinations):
        if not shapely.dwithin(walker.territory, shapely.Point(point), reach):
            name = point_name("Destination", index, point)
            yield Violation(f"{name} cannot be reached from an entrance")
