"""The `cp-sat` method: the problem on a grid of whole numbers, solved by OR-Tools' CP-SAT.

Each piece chooses a bin, a turn and a corner (`variables`), and each pair in a bin chooses an axis
that parts it (`rules`). A brief search gives the first layout, which is the model's hint; `stages`
then solves the model. Its size grows with the pairs of pieces times the bins, and the time for a
proof exponentially. OR-Tools takes a while to load, so that waits for the first layout.
"""

import math

from layout_studio.core.errors import InputError
from layout_studio.kinds.boxes.methods.bounds import quick_bound
from layout_studio.kinds.boxes.methods.cp_sat.head_start import SECONDS_FOR_A_HINT, search_for
from layout_studio.kinds.boxes.methods.cp_sat.tuning import MOST_PAIRS_IN_BINS, MOST_PIECES
from layout_studio.kinds.boxes.methods.exact_models import bins_needed, model_pieces
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.run import Run


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.for_run(problem, run)
    if (pieces := model_pieces(instance)) > MOST_PIECES:
        raise InputError(
            f'"cp-sat" takes up to {MOST_PIECES} pieces, and there are {pieces:,}. Use "search".'
        )
    run.prove(quick_bound(instance))
    search_for(instance, run, SECONDS_FOR_A_HINT)
    run.checkpoint()
    if pairs_in_bins(instance, run) > MOST_PAIRS_IN_BINS:
        raise InputError(
            f'There are too many containers for "cp-sat" with {pieces:,} pieces. Use "search".'
        )
    run.clock.pause()  # Loading OR-Tools is not to use up the time limit.
    try:
        from layout_studio.kinds.boxes.methods.cp_sat.stages import solve_instance
    finally:
        run.clock.resume()
    solve_instance(instance, run)


def pairs_in_bins(instance: Instance, run: Run) -> int:
    """A measure of the model's size."""
    return math.comb(model_pieces(instance), 2) * len(list(bins_needed(instance, run.objective)))
