"""The automatic method: the strips are chosen in one pass over the columns."""

from layout_studio.kinds.fair.method import solve_with
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.strips.choosing import best_strips
from layout_studio.solving.run import Run


def solve(problem: FairProblem, run: Run) -> None:
    solve_with(lambda site, _: best_strips(site), problem, run)
