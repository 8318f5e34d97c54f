"""The automatic method hands a problem to a solver that honours all of its features."""

from layout_studio.kinds.fair.methods import strips
from layout_studio.kinds.fair.methods.strips.solver import solve_in_strips
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.solving.run import Run


def solve(problem: FairProblem, run: Run) -> None:
    if problem.features() <= strips.HONOURS:
        solve_in_strips(problem, run)
    elif problem.market:
        from layout_studio.kinds.fair.methods.market import solve_market  # It loads NetworkX.

        solve_market(problem, run)
    else:
        from layout_studio.kinds.fair.methods.blocks import solver  # It loads HiGHS.

        solver.solve(problem, run)
