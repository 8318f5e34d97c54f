"""With `access.connected`, a visitor can walk from every entrance to every other."""

from collections.abc import Iterator

import shapely

from layout_studio.core.score import Violation
from layout_studio.kinds.fair.problem.wording import point_name
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    if not (fair.problem.access and fair.problem.access.connected and (walker := fair.walker)):
        return
    floors = shapely.get_parts(walker.territory)
    first: tuple[int, int] | None = None
    for index, (point, way) in enumerate(zip(walker.access.entrances, walker.ways_in, strict=True)):
        name = point_name("Entrance", index, point)
        if way is None:
            yield Violation(f"{name} is blocked")
            continue
        floor = int(shapely.distance(floors, shapely.Point(way[1])).argmin())
        first = first or (index, floor)
        if floor != first[1]:
            yield Violation(f"{name} is cut off from entrance {first[0] + 1}")
