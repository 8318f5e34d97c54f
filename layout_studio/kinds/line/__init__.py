"""Linked objects on a line with zones: the one-dimensional space allocation problem."""

from layout_studio.kinds.kind import Kind
from layout_studio.kinds.line.drawing.plan import draw
from layout_studio.kinds.line.drawing.tables import tables
from layout_studio.kinds.line.importing import forms
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.kinds.line.problem.check import check
from layout_studio.kinds.line.scoring import score
from layout_studio.solving.method import Method

LINE = Kind(
    name="line",
    title="Process line",
    summary="Order equipment along a line so that its connections cost least.",
    problem_type=LineProblem,
    blank=LineProblem.blank,
    check=check,
    score=score,
    draw=draw,
    tables=tables,
    forms=forms,
    model_method="milp",
    methods=(
        Method(
            "auto",
            "Automatic",
            "Shows a good layout at once, improves it, and proves it best where it can.",
            f"{__name__}.methods.auto",
        ),
        Method(
            "search", "Search", "Local search, for lines of any size.", f"{__name__}.methods.search"
        ),
        Method("exact", "Exact", "The strongest way to a proof.", f"{__name__}.methods.exact"),
        Method("greedy", "Greedy", "The paper's Algorithm A.", f"{__name__}.methods.paper.greedy"),
        Method(
            "branch-and-bound",
            "Branch and bound",
            "The paper's exact method.",
            f"{__name__}.methods.paper.branch_and_bound",
        ),
        Method(
            "milp", "Integer program", "The paper's model, in HiGHS.", f"{__name__}.methods.milp"
        ),
    ),
)
