"""The layout has the pieces that the problem lists, in containers that it offers."""

from collections.abc import Iterator

from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Violation
from layout_studio.core.units import counted
from layout_studio.kinds.boxes.problem.shortfalls import Incomplete
from layout_studio.kinds.boxes.scoring.placed import Placed


def violations(placed: Placed) -> Iterator[Violation]:
    problem, layout = placed.problem, placed.layout
    quantities = {item.id: item.quantity for item in problem.items}
    faults = list(roll_call(quantities, layout, all_needed=problem.goal == "place_all"))
    surplus = set(roll_call(quantities, layout, all_needed=False) if faults else ())
    yield from (one if one in surplus else Incomplete(one.message, one.subjects) for one in faults)
    copies: dict[str | None, int] = {one.id: one.quantity for one in problem.containers}
    for at, one in enumerate(layout.placements):
        if one.container_copy >= copies.get(one.container, 0):
            home = f"copy {one.container_copy + 1} of " if one.container in copies else ""
            message = f"{one.item} is in {home}{one.container}, which does not exist"
            yield Violation(message, (Ref(PLACEMENTS, at),))
    used, wanted = len(placed.bins), problem.containers_used
    if wanted is not None and used != wanted:
        yield Incomplete(f"The layout uses {counted(used, 'container')}, not {wanted:,}")
