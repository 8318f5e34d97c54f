"""The search's layout at once, then a proof where one is within reach, and then more search."""

from layout_studio.kinds.boxes.methods.bounds import quick_bound
from layout_studio.kinds.boxes.methods.cp_sat import pairs_in_bins
from layout_studio.kinds.boxes.methods.cp_sat.head_start import SECONDS_FOR_A_HINT, search_for
from layout_studio.kinds.boxes.methods.exact_models import (
    CP_SAT_HONOURS,
    CP_SAT_RELAXES,
    model_pieces,
)
from layout_studio.kinds.boxes.methods.first_layout import offer_first_layout
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.search import improve, specialists
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.run import Run

MOST_PIECES_FOR_A_PROOF = 24  # Up to so many, a proof is likely, and the search only gives a hint.
PROOF_SHARE = 0.8  # Of the time that is left, for CP-SAT.
MOST_PIECES_FOR_A_TRY = 60  # Up to so many, CP-SAT gets half as long as the search before it.
SEARCH_SHARE, SPECIALIST_SHARE = 0.5, 0.9  # Of the time, for that search.
SECONDS_BEFORE_A_TRY = 30.0  # Its longest.
MOST_PAIRS_IN_BINS = 30_000  # A larger model takes too long to build.


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.for_run(problem, run)
    run.prove(quick_bound(instance))
    modelled = instance.uses_only(CP_SAT_HONOURS | CP_SAT_RELAXES)
    if modelled and model_pieces(instance) <= MOST_PIECES_FOR_A_TRY:
        finished = _search_and_prove(instance, run)
        if run.options.steps is not None or (finished and run.objective is not None):
            return
    run.checkpoint()
    improve(instance, run, threads=run.options.threads)


def _search_and_prove(instance: Instance, run: Run) -> bool:
    """Returns whether CP-SAT has finished."""
    small = model_pieces(instance) <= MOST_PIECES_FOR_A_PROOF
    if not small:
        offer_first_layout(instance, run)  # Before the specialists load.
        run.checkpoint()
    share = SPECIALIST_SHARE if not small and specialists(instance, run) else SEARCH_SHARE
    first = min(share * run.remaining, SECONDS_FOR_A_HINT if small else SECONDS_BEFORE_A_TRY)
    search_for(instance, run, first)
    run.checkpoint()
    if pairs_in_bins(instance, run) > MOST_PAIRS_IN_BINS:
        return False
    # OR-Tools takes a while to load, which the first layout should not wait for.
    from layout_studio.kinds.boxes.methods.cp_sat.stages import solve_instance

    seconds = PROOF_SHARE * run.remaining if small else first / 2
    return solve_instance(
        instance, run, seconds=run.remaining if run.objective is None else seconds
    )
