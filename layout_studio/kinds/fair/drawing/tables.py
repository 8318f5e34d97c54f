"""The list of stands."""

import math

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.table import Cell, Table
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.scoring.corners import corner_stands
from layout_studio.kinds.fair.scoring.evaluation import Evaluation


def tables(problem: FairProblem, layout: Layout) -> list[Table]:
    lengths = (f"{name} ({problem.units})" for name in ("x", "y", "Depth", "Frontage"))
    visits = _visitors_columns(problem, layout)
    return [
        Table(
            "Stands",
            ("Stand", *lengths, "Facing (deg)", "Exhibitor", *visits),
            [
                (p.item, *p.center, *p.size, p.angle, p.label, *cells)
                for p, *cells in zip(layout.placements, *visits.values(), strict=True)
            ],
        )
    ]


def _visitors_columns(problem: FairProblem, layout: Layout) -> dict[str, list[Cell]]:
    fair = Evaluation(problem, layout)
    corners = corner_stands(fair)
    columns: dict[str, list[Cell]] = {"Corner": ["yes" if corner else "no" for corner in corners]}
    if walker := fair.walker:
        columns[f"Walk ({problem.units})"] = [
            round(walk, 2) if math.isfinite(walk) else "unreachable"
            for walk in walker.walks().tolist()
        ]
    return columns


def map_properties(stand: Placement, metres: float) -> dict[str, Cell]:
    depth, frontage = (round(side * metres, 6) for side in stand.size)
    named = {"number": stand.item, "exhibitor": stand.label, "facing": stand.angle}
    return named | {"depth_m": depth, "frontage_m": frontage}
