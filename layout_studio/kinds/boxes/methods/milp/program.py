"""Puts the parts of the model together."""

from collections.abc import Callable

from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.milp.costs import total_cost
from layout_studio.kinds.boxes.methods.milp.frame import Frame
from layout_studio.kinds.boxes.methods.milp.resting import require_resting
from layout_studio.kinds.boxes.methods.milp.separation import Separation
from layout_studio.kinds.boxes.methods.milp.support import is_linear, require_support
from layout_studio.kinds.boxes.methods.milp.symmetry import break_symmetry
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.linear import Expression


def is_exact(problem: BoxesProblem) -> bool:
    """Whether one model states all of the rules."""
    return is_linear(problem) and not (problem.must_rest and not problem.support)


def build_model(
    instance: Instance,
    checkpoint: Callable[[], None] = lambda: None,
    *,
    symmetry_breaking: bool = True,
    strict: bool = False,
    for_export: bool = False,
) -> tuple[Frame, Expression]:
    """The constraints, in `frame.model`, and the cost that is to be minimised."""
    frame = Frame(instance, for_export=for_export)
    separation = Separation(frame, checkpoint)
    require_support(frame, separation, checkpoint, strict=strict)
    if strict and not instance.problem.support and frame.boxes:
        require_resting(frame, checkpoint)
    if symmetry_breaking:
        break_symmetry(frame, separation)
    return frame, total_cost(frame, separation)
