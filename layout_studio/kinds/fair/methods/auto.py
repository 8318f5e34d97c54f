"""The automatic method hands a problem to a solver that honours all of its features."""

from layout_studio.core.errors import InputError
from layout_studio.kinds.fair.methods import strips
from layout_studio.kinds.fair.methods.strips.solver import solve_in_strips
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.solving.run import Run


def solve(problem: FairProblem, run: Run) -> None:
    if unhonoured := problem.features() - strips.HONOURS:
        what = " or ".join(map(problem.feature_title, sorted(unhonoured)))
        raise InputError(f"No solver for fairs can take {what}.")
    solve_in_strips(problem, run)
