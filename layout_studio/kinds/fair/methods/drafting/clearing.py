"""Removes stands until the score finds no fault with those that are left, mix and seating aside."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.score import Violation
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.drafting.passages import cross_cuts, links
from layout_studio.solving.run import Run

_MOVES = {"zones": "move the zone", "exits": "move the exit"}


class Fault(NamedTuple):
    """A `clash` is with a stand, zone, exit or type. Any other fault is one of walking."""

    violation: Violation
    stands: list[int]
    clash: bool


def faults_of(placements: Sequence[Placement], run: Run) -> list[Fault]:
    run.checkpoint()
    faults = []
    for violation in run.judge(Layout(placements=tuple(placements))).violations:
        groups = {ref.group for ref in violation.subjects}
        stands = [ref.position for ref in violation.subjects if ref.group == PLACEMENTS]
        # Only a fixed stand cannot change hands.
        settled = bool(stands) and all(placements[at].fixed for at in stands)
        if groups == {"stand_types"} or (groups & {"exhibitors", "spacing"} and not settled):
            continue
        faults.append(Fault(violation, stands, bool(stands) and len(violation.subjects) > 1))
    return faults


def require_sound_fixtures(run: Run) -> None:
    """Raises NoLayoutError for a fault that is there with the fixed stands alone."""
    for violation, stands, _ in faults_of(run.locked, run):
        advice = f" {_advice(run.locked[stands[0]], violation)}" if stands else ""
        raise NoLayoutError(f"{violation}.{advice}", () if stands else violation.subjects)


def _advice(stand: Placement, violation: Violation) -> str:
    """A fixed stand cannot be dragged either, so it is the other thing that can move."""
    states, steps = [], []
    if stand.status != "free":
        states.append(stand.status)
        steps.append("set the stand's status to Free")
    if stand.locked:
        states.append("locked")
        steps.append("unlock it" if steps else "unlock the stand")
    moves = [_MOVES[ref.group] for ref in violation.subjects if ref.group in _MOVES]
    remedy = ", or ".join([*moves[:1], " and ".join(steps)])
    return f"Stand {stand.item} is {' and '.join(states)}, so it stays: {remedy}."


def clear(draft: Draft, run: Run) -> bool:
    """Whether it has succeeded. Ground that is given up for walking is barred to new stands."""
    faults, cutting = faults_of(draft.placements, run), True
    while faults:
        blamed = blamed_for(faults)
        if clashing := _cover(draft, faults):
            draft.remove(clashing)
        elif way := links(draft, blamed, any(not fault.stands for fault in faults)):
            draft.remove(way, bar=True)
        elif cutting and (cut := cross_cuts(draft, blamed)):
            left = [stand for at, stand in enumerate(draft.placements) if at not in cut]
            fewer = faults_of(left, run)
            cutting = _loss(left, fewer) + len(cut) < _loss(draft.placements, faults)
            if cutting:
                draft.remove(cut, bar=True)
                faults = fewer
            continue
        elif doomed := _free(draft, blamed) or _neighbours(draft, blamed):
            draft.remove(doomed, bar=True)
        else:
            run.last_refusal = faults[0].violation.message
            return False
        faults = faults_of(draft.placements, run)
    draft.renew_claims()
    return True


def blamed_for(faults: list[Fault]) -> list[int]:
    return sorted({at for fault in faults for at in fault.stands})


def _loss(placements: Sequence[Placement], faults: list[Fault]) -> int:
    """The stands that these faults would cost. One that cannot be removed counts as all."""
    return sum(len(placements) if placements[at].fixed else 1 for at in blamed_for(faults))


def _free(draft: Draft, stands: list[int]) -> list[int]:
    return [at for at in stands if not draft.placements[at].fixed]


def _cover(draft: Draft, faults: list[Fault]) -> list[int]:
    """A stand of each clash: the one in most clashes, then one without a name, then the newer."""
    clashes = [free for fault in faults if fault.clash and (free := _free(draft, fault.stands))]
    counts = Counter(at for clash in clashes for at in clash)
    unnamed = [not (stand.exhibitor or stand.label) for stand in draft.placements]
    chosen: set[int] = set()
    for clash in sorted(clashes, key=len):
        if chosen.isdisjoint(clash):
            chosen.add(max(clash, key=lambda at: (counts[at], unnamed[at], at)))
    return sorted(chosen)


def _neighbours(draft: Draft, fixed: list[int]) -> list[int]:
    """The free stands nearest to these fixed ones, whose sides or ways out they close."""
    free = np.array(_free(draft, list(range(len(draft)))), int)
    if not (fixed and len(free)):
        return []
    gaps = shapely.distance(draft.bodies[free], shapely.union_all(draft.bodies[fixed]))
    nearest: list[int] = free[gaps <= gaps.min() + draft.ground.passage / 2].tolist()
    return nearest
