"""The `milp` method: the paper's mixed-integer program, solved by HiGHS.

The source is Westerlund, Papageorgiou and Westerlund, "A MILP model for N-dimensional allocation";
numbers such as (4a) are its equations. Each piece has a bin, a turn and a corner (`frame`), and
binaries choose the axis that parts each pair (`separation`). `program` builds the model and
`stages` solves it. The rows grow with the pairs of pieces, and proofs reach about a dozen pieces.
"""

from collections.abc import Sequence

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Placement
from layout_studio.kinds.boxes.methods.first_layout import offer_first_layout
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.milp import tuning
from layout_studio.kinds.boxes.methods.milp.frame import require_small
from layout_studio.kinds.boxes.methods.milp.locks import require_sound_locks
from layout_studio.kinds.boxes.methods.milp.program import build_model, is_exact
from layout_studio.kinds.boxes.methods.milp.support import is_linear
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.linear import Model, state_objective
from layout_studio.solving.run import Run


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.for_run(problem, run)
    require_small(instance, tuning.MOST_ROWS)
    offer_first_layout(instance, run)
    run.checkpoint()
    run.clock.pause()  # Loading Numba counts as compiling. The first layout does not wait for it.
    try:
        from layout_studio.kinds.boxes.methods.milp.stages import solve_instance
    finally:
        run.clock.resume()
    solve_instance(instance, run)


def export_model(problem: BoxesProblem, locked: Sequence[Placement]) -> Model:
    """The model in the problem's units. The goal "fill" minimises minus the value loaded.

    Like the paper's, it leaves out the rule of resting; the objective's name then says so.
    """
    if not is_linear(problem):
        raise InputError(
            "The support of a base with several sides is not linear, so no linear model states "
            "it exactly. Set support to 0 to export the rest of the problem."
        )
    instance = Instance.of(problem, locked)
    require_sound_locks(instance)
    require_small(instance, tuning.MOST_EXPORTED_ROWS)
    frame, cost = build_model(instance, for_export=True)
    name = "minus_value_loaded" if problem.maximises else "total_cost"
    name += "" if is_exact(problem) else "_if_items_may_float"
    state_objective(frame.model, name, cost)
    return frame.model
