"""A good layout at once, then a proof where one is within reach, and otherwise more search."""

from functools import partial

from layout_studio.kinds.line.methods import EXACT
from layout_studio.kinds.line.methods.exact import close_gaps, search_briefly, tuning
from layout_studio.kinds.line.methods.exact.simple_cases import settle_simple_cases
from layout_studio.kinds.line.methods.exact.subsets import prove_by_subsets
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search import improve
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run) -> None:
    instance, threads = Instance.for_run(problem, run), run.options.threads
    # All shortcuts and bounds are those of `exact`, and hold only for what it honours.
    if provable := not EXACT.unhonoured(instance.features):
        settle_simple_cases(instance, run)
    if not provable or len(instance) > tuning.MOST_ITEMS:
        improve(instance, run, threads)
        return
    search_briefly(instance, run)
    prove = partial(_prove, instance, run)
    if run.options.steps is not None:
        prove()
    elif threads > 1:
        side_by_side(run, [prove, partial(improve, instance, run, threads - 1)])
    else:
        prove(search_first=True)
        improve(instance, run, threads)


def _prove(instance: Instance, run: Run, search_first: bool = False) -> None:
    """The integer program may never end, so a lone thread gives the search its turn before it."""
    prove_by_subsets(instance, run)
    run.checkpoint()
    if len(instance) <= tuning.MOST_ITEMS_FOR_MILP:
        if search_first:
            search_briefly(instance, run, tuning.SECONDS_BEFORE_MILP)
        close_gaps(instance, run)
        run.checkpoint()
