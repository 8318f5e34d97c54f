"""Allocation in any number of dimensions, after Westerlund, Papageorgiou and Westerlund."""

from layout_studio.kinds.boxes.drawing import draw, views
from layout_studio.kinds.boxes.drawing.scene import scene
from layout_studio.kinds.boxes.drawing.tables import tables
from layout_studio.kinds.boxes.importing import forms, zone_from_shape
from layout_studio.kinds.boxes.methods.exact_models import CP_SAT_HONOURS, MILP_HONOURS
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.check import check
from layout_studio.kinds.boxes.problem.presets import PRESETS
from layout_studio.kinds.boxes.scoring import score
from layout_studio.kinds.kind import Kind
from layout_studio.solving.method import Method

BOXES = Kind(
    name="boxes",
    problem_type=BoxesProblem,
    blank=BoxesProblem.blank,
    presets=PRESETS,
    check=check,
    score=score,
    draw=draw,
    tables=tables,
    forms=forms,
    views=views,
    scene=scene,
    from_shape={"zones": zone_from_shape},
    model_method="milp",
    warm_up_module=f"{__name__}.methods.warm_up",
    methods=(
        Method(
            "auto",
            "Automatic",
            "Shows a good layout at once, improves it, and proves it best where it can.",
            f"{__name__}.methods.auto",
        ),
        Method("search", "Search", "For problems of any size.", f"{__name__}.methods.search"),
        Method(
            "cp-sat",
            "Constraint solver",
            "Exact, with OR-Tools' CP-SAT.",
            f"{__name__}.methods.cp_sat",
            CP_SAT_HONOURS,
        ),
        Method(
            "milp",
            "Integer program",
            "The paper's model, in HiGHS.",
            f"{__name__}.methods.milp",
            MILP_HONOURS,
        ),
    ),
)
