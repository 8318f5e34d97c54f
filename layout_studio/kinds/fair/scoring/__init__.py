"""Judges a fair layout on exact geometry. It knows nothing of the grid or the solvers.

A rule is a module with `violations(fair)`, and a figure is one with `figures(fair)`. They read an
`Evaluation`, in which `rows` recognises the rows, `walking` rolls a visitor between them, `escape`
finds the ways to the exits, and `dead_ends` the places that have only one.
"""

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.layout import Layout
from layout_studio.core.score import Score
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.check import faulty_shapes
from layout_studio.kinds.fair.scoring import (
    access,
    areas,
    connection,
    corners,
    cross_aisles,
    destinations,
    egress,
    exhibitors,
    exits,
    market,
    mix,
    numbers,
    open_sides,
    overlaps,
    sales,
    sizes,
    spacing,
    usage,
    zones,
)
from layout_studio.kinds.fair.scoring.evaluation import Evaluation

_STAND_RULES = (numbers, sizes, areas, zones, overlaps, cross_aisles, access, open_sides, egress)
# Even a layout without stands can break these.
_PLAN_RULES = (connection, destinations, exits, mix, market, exhibitors, spacing)
_FIGURES = (sales, usage, corners, exhibitors, access, egress, exits, mix)


def score(problem: FairProblem, layout: Layout, checkpoint: Checkpoint = carry_on) -> Score:
    fair = Evaluation(problem, layout, checkpoint)
    figures, violations = [], list(faulty_shapes(problem))
    for rule in (*_STAND_RULES, *_PLAN_RULES) if layout.placements else _PLAN_RULES:
        checkpoint()
        violations += rule.violations(fair)
    for module in _FIGURES:
        checkpoint()
        figures += module.figures(fair)
    return Score(sales.headline(fair), figures, violations)
