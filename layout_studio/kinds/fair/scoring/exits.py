"""Every exit lies on the outline, can be reached, and has no stand in its clear space."""

from collections.abc import Iterator

import shapely

from layout_studio.core.ref import Ref
from layout_studio.core.score import Figure, Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.fair.problem.ground import doors_of, escape_fault
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def violations(fair: Evaluation) -> Iterator[Violation]:
    if not (egress := fair.problem.egress):
        return
    if not fair.escape:
        yield Violation(escape_fault(fair.problem))
    elif not egress.exits:
        yield Violation("There is no exit")
    text = fair.problem.length_text
    for position, (one, door) in enumerate(zip(egress.exits, doors_of(fair.problem), strict=True)):
        ref = Ref("exits", position)
        if door.is_empty:
            yield Violation(f"{one.id} is not on the outline", (ref,))
            continue
        if fair.escape and not fair.escape.usable[position]:
            yield Violation(f"{one.id} cannot be reached from an entrance", (ref,))
        for index in sorted(fair.tree.query(door, "dwithin", egress.clear).tolist()):
            gap = shapely.Polygon(fair.stands.corners[index]).distance(door)
            if gap < egress.clear - fair.tolerance:
                near = f"is {text(gap)} from" if gap > fair.tolerance else "touches"
                fault = f"{near} {one.id}, which needs {text(egress.clear)} clear"
                yield fair.violation(index, fault, ref)


def figures(fair: Evaluation) -> Iterator[Figure]:
    if not ((egress := fair.problem.egress) and (escape := fair.escape)):
        return
    width = shapely.union_all(escape.doors[escape.usable], grid_size=fair.tolerance / 1000).length
    yield Figure("exit_width", "Exit width", width, Measure.LENGTH)
    if needed := egress.people * egress.width_per_person:
        yield Figure("exit_width_needed", "Exit width needed", needed, Measure.LENGTH)
