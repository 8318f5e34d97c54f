"""The `exact` method: dynamic programming over subsets, finished by a tree search.

Once it is known which items lie left of an item, its share of the cost is linear in its position.
That is the classic subset recursion for a single row, extended here to spare room and anchors.

1. Try the paper's polynomial cases, and give a quick bound (simple_cases.py).
2. Search briefly for a layout to beat.
3. Fill tables that bound the cost of the items still to be placed (subset_table.py), and use them
   to prune a search over exact layouts (subset_tree.py). subsets.py takes turns between the two.
4. The tables relax the gaps of single pairs. The integer program closes what that leaves open.

A table takes O(2^n * n * cells) time. A longer line than they can hold gets steps 1 and 2 only.
"""

from layout_studio.kinds.line.methods import MILP
from layout_studio.kinds.line.methods.exact import tuning
from layout_studio.kinds.line.methods.exact.simple_cases import settle_simple_cases
from layout_studio.kinds.line.methods.exact.subsets import prove_by_subsets
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.milp import MOST_PAIRS, pair_count, solve_instance
from layout_studio.kinds.line.methods.search import improve
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run) -> None:
    instance = Instance.for_run(problem, run)
    settle_simple_cases(instance, run)
    if len(instance) > tuning.MOST_ITEMS:
        improve(instance, run, run.options.threads)
        return
    search_briefly(instance, run)
    prove_by_subsets(instance, run)
    close_gaps(instance, run)


def search_briefly(instance: Instance, run: Run, seconds: float | None = None) -> None:
    """Search for the run's steps if it has any, or else for a time that suits the size."""
    end = run.clock.elapsed + (seconds or len(instance) ** 2 / tuning.PAIRS_PER_SECOND)
    timed = run.options.steps is None
    improve(instance, run, run.options.threads, until=lambda: timed and run.clock.elapsed > end)
    run.checkpoint()


def close_gaps(instance: Instance, run: Run) -> None:
    """Hand the problem to the integer program if gaps of single pairs have left it open."""
    suits = not MILP.unhonoured(instance.features) and pair_count(instance) <= MOST_PAIRS
    if suits and instance.problem.gaps and not run.over:
        solve_instance(instance, run, tuning.FEWEST_NODES)
