"""Makes the stored layout valid again, and changes as few stands as it can.

The stands that clash or block the ways are cleared (see `drafting`). `freed` finds the ground that
this and the edit have freed, and `refilling` continues the neighbouring rows into it. `balancing`
makes room for what the counts, shares and orders still lack, and displaced exhibitors are seated
nearby. `deepening` takes back the new stands that the score refuses. Only if all that fails does
`widening` have the automatic method lay a neighbourhood anew.
The score is asked three to six times, which is most of the cost.
"""

import math

import numpy as np

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.layout import Layout, Placement
from layout_studio.kinds.fair.methods.drafting.clearing import clear, require_sound_fixtures
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.drafting.ground import Ground
from layout_studio.kinds.fair.methods.numbering import carry_over
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.methods.repair.mending import Mending
from layout_studio.kinds.fair.methods.repair.widening import widen
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import tolerance_of
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run


def solve(problem: FairProblem, run: Run) -> None:
    start = run.options.start
    if not (start and start.placements):
        raise InputError(
            "There is no stored layout to repair. Solve with the automatic method first."
        )
    if run.objective is not None or (start.locked == start.placements and run.offer_start()):
        return
    require_sound_fixtures(run)
    draft = Draft(Ground(problem), _tidied(problem, start, run))
    free = np.array([not stand.fixed for stand in draft.placements])
    draft.remove(np.flatnonzero(free & ~draft.ground.allows(draft.bodies)).tolist())
    if problem.market and problem.market.stalls:
        _drop_last_stalls(draft, len(draft) - problem.market.stalls)
    is_clear = clear(draft, run)
    sound, lost = list(draft.placements), list(draft.removed)
    if not (is_clear and Mending(draft, start, run).mend()):
        refusal = run.last_refusal
        widen(problem, sound, lost or draft.removed, run, math.inf)
        if run.objective is None and (refusal := refusal or run.last_refusal):
            raise NoLayoutError(f"The layout could not be repaired: {refusal}.")
    elif not problem.market and _area(sound) < tuning.LITTLE_LEFT * _area(start.placements):
        widen(problem, sound, lost, run, 0)


def _tidied(problem: FairProblem, start: Layout, run: Run) -> list[Placement]:
    """With the faults mended that move nothing: double numbers, lost exhibitors and types."""
    stands = list(start.placements)
    if len({stand.item for stand in stands}) < len(stands):
        stands = list(carry_over(problem, start, stands, run.checkpoint))
    known, types = {None, *(one.id for one in problem.exhibitors)}, problem.types
    for at, stand in enumerate(stands):
        if not stand.fixed and stand.exhibitor not in known:
            stand = stands[at] = stand.replace(exhibitor=None)
        if not stand.fixed and types and stand.type not in types:
            alike = (
                one.id
                for one in sorted(problem.stand_types, key=lambda one: one.open_sides)
                if any(math.dist(stand.size, size) <= tolerance_of(problem) for size in one.sizes)
            )
            stands[at] = stand.replace(type=next(alike, None))
    return stands


def _drop_last_stalls(draft: Draft, excess: int) -> None:
    stands = draft.placements
    free = [at for at, stand in enumerate(stands) if not stand.fixed]
    free.sort(key=lambda at: (bool(stands[at].exhibitor or stands[at].label), -at))
    draft.remove(free[: max(excess, 0)])


def _area(stands: list[Placement] | tuple[Placement, ...]) -> float:
    return float(Stands.of(stands).sizes.prod(axis=1).sum())
