"""Gives each exhibitor a stand of a finished plan.

`sectors` cuts the hall into one region for each sector. `assignment` seats everyone at once, as a
minimum-cost flow: near an earlier stand, or else near the middle of the sector. The middles then
move to where their sectors sit, and the flow is solved again, as in Lloyd's algorithm. If that
breaks a spacing rule, `spacing` seats the exhibitors that rules name by backtracking, and a last
flow fits the others round them. A flow has about stands × sectors arcs.
"""

from collections.abc import Sequence

import numpy as np

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.seating import tuning
from layout_studio.kinds.fair.methods.seating.assignment import assignment
from layout_studio.kinds.fair.methods.seating.instance import Instance
from layout_studio.kinds.fair.methods.seating.sectors import first_middles, middles_of
from layout_studio.kinds.fair.methods.seating.spacing import Rules
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.numbering import numbered
from layout_studio.solving.run import Run


def seated(
    problem: FairProblem, stands: Sequence[Placement], open_sides: Sequence[int] | Ints, run: Run
) -> list[Placement] | None:
    """The stands, fixed ones included, in their order, numbered and with their exhibitors.

    None if no seating was found, and then `run.last_refusal` says who or what is to blame.
    """
    earlier = run.options.start.placements if run.options.start else ()
    try:
        placed = with_exhibitors(problem, stands, open_sides, earlier, run.checkpoint)
    except NoLayoutError as error:
        run.last_refusal = str(error)
        return None
    return numbered(problem, placed)


def with_exhibitors(
    problem: FairProblem,
    stands: Sequence[Placement],
    open_sides: Sequence[int] | Ints,
    earlier: Sequence[Placement],
    checkpoint: Checkpoint = carry_on,
) -> list[Placement]:
    """The same without new numbers. It raises NoLayoutError, with a clause as its text."""
    instance = Instance(problem, stands, np.asarray(open_sides, int), earlier)
    instance.require_enough_stands()
    rules = Rules(instance)
    names: dict[int, str] = {}
    if instance.waiting:
        seats = instance.free[_seats(instance, rules, checkpoint)]
        names = {at: one.id for at, one in zip(seats.tolist(), instance.waiting, strict=True)}
    return [
        stand
        if stand.fixed or stand.exhibitor == names.get(at)
        else stand.model_copy(update={"exhibitor": names.get(at)})
        for at, stand in enumerate(stands)
    ]


def _seats(instance: Instance, rules: Rules, checkpoint: Checkpoint) -> Ints:
    """Each waiting exhibitor's place among the free stands."""
    middles = first_middles(instance, rules.anchors())
    seats = assignment(instance, middles, {})
    effort = len(instance.free) * len(middles)
    for _ in range(min(tuning.MOST_ROUNDS, tuning.EFFORT // effort)):
        checkpoint()
        middles, before = middles_of(instance, seats), seats
        seats = assignment(instance, middles, {})
        if np.array_equal(instance.sectors[seats.argsort()], instance.sectors[before.argsort()]):
            break
    if rules.hold(seats):
        return seats
    return assignment(instance, middles, rules.seats_near(seats, middles, checkpoint))
