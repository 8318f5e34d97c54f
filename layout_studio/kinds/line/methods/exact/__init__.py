"""The strongest way to a proof: a short search for a layout to beat, then subset tables.

What gaps of single pairs leave open goes to the integer program. A line too long for the tables
gets the best layout that the search finds, and the quick bound.
"""

import numpy as np

from layout_studio.kinds.line.methods.bound import lower_bound
from layout_studio.kinds.line.methods.claims import prove
from layout_studio.kinds.line.methods.exact.simple_cases import solve_simple_cases
from layout_studio.kinds.line.methods.exact.subsets import MOST_ITEMS, prove_by_subsets
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.search import improve
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.run import Run

FEWEST_NODES = 200  # What a budget of steps leaves to the integer program.


def solve(problem: LineProblem, run: Run) -> None:
    instance = Instance.of(problem, run.locked)
    settle_simple_cases(instance, run)
    if len(instance) > MOST_ITEMS:
        improve(instance, run, threads=run.options.threads)
        return
    search_briefly(instance, run)
    prove_by_subsets(instance, run)
    close_gaps(instance, run)


def settle_simple_cases(instance: Instance, run: Run) -> None:
    """Give the quick bound, and a layout if that is easy. Raises Stopped if nothing is left."""
    if len(instance):
        solve_simple_cases(instance, run)
    else:
        run.offer(instance.placements(np.empty(0)))
    prove(instance, run, instance.least_cost)
    prove(instance, run, lower_bound(instance, run.checkpoint))
    run.checkpoint()


def search_briefly(instance: Instance, run: Run, seconds: float | None = None) -> None:
    """Search for the run's steps if it has any, or else for a time that suits the size."""
    end = run.clock.elapsed + (len(instance) ** 2 / 1500 if seconds is None else seconds)
    timed = run.options.steps is None
    improve(
        instance, run, threads=run.options.threads, until=lambda: timed and run.clock.elapsed > end
    )
    run.checkpoint()


def close_gaps(instance: Instance, run: Run) -> None:
    """Hand the problem to the integer program if gaps of single pairs have left it open."""
    if instance.problem.gaps and not run.over:
        from layout_studio.kinds.line.methods.milp import MOST_PAIRS, pair_count, solve_instance

        if pair_count(instance) <= MOST_PAIRS:
            solve_instance(instance, run, FEWEST_NODES)
