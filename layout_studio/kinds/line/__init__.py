"""Linked objects on a line with zones: the one-dimensional space allocation problem."""

from layout_studio.core.preset import Preset
from layout_studio.kinds.kind import Kind
from layout_studio.kinds.line.drawing.plan import draw
from layout_studio.kinds.line.drawing.tables import tables
from layout_studio.kinds.line.importing import forms
from layout_studio.kinds.line.methods import METHODS
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.kinds.line.problem.check import check
from layout_studio.kinds.line.scoring import score

LINE = Kind(
    name="line",
    problem_type=LineProblem,
    blank=LineProblem.blank,
    presets=(
        Preset(
            "Process line",
            "Order equipment along a line so that its connections cost least.",
            "factory",
            LineProblem.blank,
        ),
    ),
    check=check,
    score=score,
    draw=draw,
    tables=tables,
    forms=forms,
    methods=METHODS,
    model_method="milp",
    warm_up_module=f"{__name__}.methods.warm_up",
)
