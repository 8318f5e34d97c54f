"""Stands in strips, after Fernandes Muritiba, Iori, Martello and Negreiros Gomes."""

from layout_studio.kinds.fair.drawing.colours import not_by_price
from layout_studio.kinds.fair.drawing.plan import draw
from layout_studio.kinds.fair.drawing.tables import map_properties, tables
from layout_studio.kinds.fair.drawing.ways_out import appendices
from layout_studio.kinds.fair.importing import forms
from layout_studio.kinds.fair.methods import strips
from layout_studio.kinds.fair.methods.changes import account_of
from layout_studio.kinds.fair.methods.numbering import carry_over
from layout_studio.kinds.fair.problem import Area, FairProblem, Zone
from layout_studio.kinds.fair.problem.check import check
from layout_studio.kinds.fair.problem.direction import outmoded
from layout_studio.kinds.fair.problem.doors import exit_from_shape
from layout_studio.kinds.fair.problem.presets import PRESETS
from layout_studio.kinds.fair.scoring import score
from layout_studio.kinds.fair.scoring.sales import with_prices_agreed
from layout_studio.kinds.kind import Kind
from layout_studio.solving.method import Method

FAIR = Kind(
    name="fair",
    problem_type=FairProblem,
    blank=FairProblem.blank,
    presets=PRESETS,
    check=check,
    score=score,
    draw=draw,
    tables=tables,
    appendices=appendices,
    price_titles=frozenset({"Price", "Revenue"}),
    drawn_without_prices=not_by_price,
    map_properties=map_properties,
    matrix_module=f"{__name__}.methods.matrix.export",
    warm_up_module=f"{__name__}.methods.warm_up",
    model_method="lp",
    from_shape={
        "areas": lambda _, name, shape: Area(id=name, shape=shape),
        "zones": lambda _, name, shape: Zone(id=name, shape=shape),
        "columns": lambda _, name, shape: Zone(id=name, shape=shape, column=True),
        "aisles": lambda _, name, shape: Zone(id=name, shape=shape, walkable=True),
        "exits": exit_from_shape,
    },
    role_lists={"columns": "zones", "aisles": "zones"},
    forms=forms,
    carry_over=carry_over,
    outmoded=outmoded,
    after_edit=with_prices_agreed,
    methods=(
        Method(
            "auto",
            "Automatic",
            "Finds the best rows of equal stands exactly, or plans a hall in blocks, or a market.",
            f"{__name__}.methods.auto",
        ),
        Method(
            "blocks",
            "Blocks",
            "Lines the walls with rows, and fills the rest with blocks of stands of any sizes.",
            f"{__name__}.methods.blocks.solver",
        ),
        Method(
            "lp",
            "Linear program",
            "The paper's FLOP1 and FLOP2 models. The same number of stands, more slowly.",
            f"{__name__}.methods.lp",
            honours=strips.HONOURS,  # It only changes how the strips are chosen.
        ),
        Method(
            "repair",
            "Repair",
            "Makes the stored layout valid again, and changes as few stands as it can.",
            f"{__name__}.methods.repair",
            mends=True,
            account=account_of,
        ),
    ),
)
