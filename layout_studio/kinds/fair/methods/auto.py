"""The automatic method: the strips are chosen in one pass over the columns."""

from layout_studio.kinds.fair.methods.strips.choosing import best_strips
from layout_studio.kinds.fair.methods.strips.solver import solve_with
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.solving.run import Run


def solve(problem: FairProblem, run: Run) -> None:
    solve_with(lambda instance, _: best_strips(instance), problem, run)
