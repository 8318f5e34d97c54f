"""Outdoor markets: stalls line both sides of the drawn paths.

Each side of a path is a kerb, along which rows grow away from the entrance (`kerbs`). `lining`
always lengthens the row whose end is the shortest walk from the entrance (`walks`), with the type
that is most needed, at the first place where it fits. So the market stays compact however few
stalls it has. The score then checks the ways, and stalls that block them are laid again further on.
A stall takes a few milliseconds.
"""

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.units import counted
from layout_studio.kinds.fair.methods.drafting.clearing import clear, require_sound_fixtures
from layout_studio.kinds.fair.methods.drafting.demand import Demand
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.drafting.ground import Ground
from layout_studio.kinds.fair.methods.market import tuning
from layout_studio.kinds.fair.methods.market.lining import line_paths
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.seating import seated
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import paths_of
from layout_studio.kinds.fair.problem.wording import listed
from layout_studio.solving.run import Run

_ADVICE = "Draw more paths, or ask for fewer or smaller stalls."


def solve_market(problem: FairProblem, run: Run) -> None:
    if not paths_of(problem):
        raise InputError(
            "A market's stalls line its paths, but there is none. "
            "Draw one as an aisle: a walkable zone with the shape of a path."
        )
    require_sound_fixtures(run)
    wanted = problem.market.stalls if problem.market else None
    ground, demand = Ground(problem), Demand(problem, run.locked)
    most, lacking, offered = 0, "", False
    for thrifty in (False, True):
        draft = _drafted(ground, demand, wanted, run, thrifty=thrifty)
        sides = draft.open_sides()
        stock = demand.stock(draft.placements, sides)
        if demand.shortfall(stock):
            names = [demand.types[one.kind].id for one in demand.missing(stock)]
            lacking = (
                f"too few of {listed(list(dict.fromkeys(names)))}" if names else "other shares"
            )
            lacking = lacking if problem.stand_types else "too few for the exhibitors"
        most = max(most, len(draft))
        if len(draft) < (wanted or 1) or demand.shortfall(stock):
            continue
        if stalls := seated(problem, draft.placements, sides, run):
            # Only the score knows whether a visitor can reach an exhibitor's open sides.
            offer(run, stalls, tentative=bool(problem.exhibitors and problem.access))
            offered = run.objective is not None
        if offered and wanted:
            return
    if offered:
        return
    # After a NoLayoutError an earlier, smaller market would be shown as the answer.
    error = InputError if run.objective is not None or run.locked else NoLayoutError
    if not most:
        raise error("No stall fits beside the paths. Widen the area, or use smaller stalls.")
    if wanted and most < wanted:
        mix = " in the counts and shares of their types" if problem.stand_types else ""
        verb = "fits" if most == 1 else "fit"
        raise error(
            f"Only {most:,} of the {wanted:,} stalls {verb} along the paths{mix}. {_ADVICE}"
        )
    if lacking and not run.last_refusal:
        raise error(f"The market holds {counted(most, 'stall')}, with {lacking}. {_ADVICE}")


def _drafted(
    ground: Ground, demand: Demand, wanted: int | None, run: Run, *, thrifty: bool
) -> Draft:
    draft = Draft(ground, run.locked)
    for _ in range(tuning.ROUNDS):
        line_paths(draft, demand, wanted, run.checkpoint, thrifty=thrifty)
        count = len(draft)
        if not clear(draft, run) or len(draft) == count:
            break
    return draft
