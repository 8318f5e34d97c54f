"""FLOP1 and FLOP2 as the paper's linear programs, (3) to (12).

x_j selects a single strip at column j and xi_j a double one. Each column k gives a constraint:
at most one of the strips that cover k, with the aisle behind them, is selected. The matrix is
totally unimodular, so the simplex method ends on whole numbers.

The paper starts its constraints at k = w + a, which leaves none on a narrow site. Here every
column on which a strip can start has one; the other columns' follow from these.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip
from layout_studio.kinds.fair.methods.strips.angles import AngleSearch
from layout_studio.kinds.fair.methods.strips.solver import solve_in_strips
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.solving.linear import (
    Ending,
    Expression,
    Model,
    Variable,
    new_model,
    solve_model,
    state_objective,
    weighted_sum,
)
from layout_studio.solving.run import Run, Stopped


def solve(problem: FairProblem, run: Run) -> None:
    solve_in_strips(problem, run, _strips_by_lp)


def export_model(problem: FairProblem, locked: Sequence[Placement]) -> Model:
    """The model, minimising minus the stands, of which the locked ones are a constant.

    For the angle "best" it is the model of the best angle that all areas share.
    """
    angle = AngleSearch(problem, locked).best() if problem.angle == "best" else problem.angle
    instance = Instance.of(problem, angle, locked)
    model, selected = build_model(instance)
    state_objective(model, "minus_stands", _minus_stands(instance, selected) - len(locked))
    return model


def build_model(
    instance: Instance, checkpoint: Checkpoint = carry_on
) -> tuple[Model, dict[Strip, Variable]]:
    """The constraints and the variables. Strips that hold no stand get no variable."""
    model = new_model("FLOP1" if instance.problem.strips == "single" else "FLOP2")
    columns = {rows: np.flatnonzero(instance.values[rows]).tolist() for rows in (1, 2)}
    selected = {
        Strip(column, rows): model.add_variable(f"{name}_{column + 1}", 0, 1)
        for rows, name in ((1, "x"), (2, "xi"))
        for column in columns[rows]
    }

    ones = {rows: [(selected[Strip(j, rows)], 1) for j in columns[rows]] for rows in (1, 2)}
    for k in sorted({strip.column for strip in selected}):
        checkpoint()
        covering = []
        for rows in (1, 2):
            first = bisect_left(columns[rows], k - instance.grid.pitch(rows) + 1)
            covering += ones[rows][first : bisect_right(columns[rows], k)]
        model += weighted_sum(covering) <= 1, f"column_{k + 1}"
    return model, selected


def _minus_stands(instance: Instance, selected: dict[Strip, Variable]) -> Expression:
    return weighted_sum((x, -instance.stands_in([strip])) for strip, x in selected.items())


def _strips_by_lp(instance: Instance, run: Run) -> list[Strip]:
    model, selected = build_model(instance, run.checkpoint)
    if not selected:
        return []
    model += _minus_stands(instance, selected)
    outcome = solve_model(model, run, solver="simplex", presolve="off")
    if outcome.ending is not Ending.OPTIMAL or outcome.values is None:
        raise Stopped
    return sorted(strip for strip, x in selected.items() if outcome.values(x) > 0.5)
