"""A good layout at once, then a proof where one is within reach, and otherwise more search."""

from layout_studio.kinds.line.methods.exact import close_gaps, search_briefly, settle_simple_cases
from layout_studio.kinds.line.methods.exact.subsets import MOST_ITEMS, prove_by_subsets
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search import improve
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run

MOST_ITEMS_FOR_MILP = 12
SECONDS_BEFORE_MILP = 0.5


def solve(problem: LineProblem, run: Run) -> None:
    instance = Instance.of(problem, run.locked)
    settle_simple_cases(instance, run)
    threads = run.options.threads
    if len(instance) > MOST_ITEMS:
        improve(instance, run, threads=threads)
        return
    search_briefly(instance, run)
    if run.options.steps is not None:
        _prove(instance, run)
    elif threads > 1:
        side_by_side(
            run,
            [lambda: _prove(instance, run), lambda: improve(instance, run, threads=threads - 1)],
        )
    else:
        _prove_in_turns(instance, run)


def _prove(instance: Instance, run: Run) -> None:
    prove_by_subsets(instance, run)
    if len(instance) <= MOST_ITEMS_FOR_MILP:
        close_gaps(instance, run)


def _prove_in_turns(instance: Instance, run: Run) -> None:
    """With one thread the search must go first, since the integer program may never end."""
    prove_by_subsets(instance, run)
    run.checkpoint()
    if len(instance) <= MOST_ITEMS_FOR_MILP:
        search_briefly(instance, run, SECONDS_BEFORE_MILP)
        close_gaps(instance, run)
        run.checkpoint()
    improve(instance, run, threads=1)
