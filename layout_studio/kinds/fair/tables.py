"""The list of stands."""

from layout_studio.core.layout import Layout
from layout_studio.core.table import Table
from layout_studio.kinds.fair.problem import FairProblem


def tables(problem: FairProblem, layout: Layout) -> list[Table]:
    lengths = (f"{name} ({problem.units})" for name in ("x", "y", "Depth", "Frontage"))
    return [
        Table(
            "Stands",
            ("Stand", *lengths, "Facing (deg)", "Exhibitor"),
            [(p.item, *p.center, *p.size, p.angle, p.label) for p in layout.placements],
        )
    ]
