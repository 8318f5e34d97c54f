"""Judges a fair layout on exact geometry. It knows nothing of the grid or the solvers.

A rule is a module with `violations(fair)`, and a figure is one with `figures(fair)`. They read an
`Evaluation`, in which `rows` recognises the rows and `walking` rolls a visitor between them.
"""

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.layout import Layout
from layout_studio.core.score import Figure, Score
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.check import faulty_shapes
from layout_studio.kinds.fair.scoring import (
    access,
    areas,
    corners,
    cross_aisles,
    numbers,
    sizes,
    spacing,
    usage,
    zones,
)
from layout_studio.kinds.fair.scoring.evaluation import Evaluation

_RULES = (numbers, sizes, areas, zones, spacing, cross_aisles, access)
_FIGURES = (usage, corners, access)


def score(problem: FairProblem, layout: Layout, checkpoint: Checkpoint = carry_on) -> Score:
    fair = Evaluation(problem, layout, checkpoint)
    figures, violations = [], list(faulty_shapes(problem))
    for rule in _RULES if layout.placements else ():
        checkpoint()
        violations += rule.violations(fair)
    for module in _FIGURES:
        checkpoint()
        figures += module.figures(fair)
    return Score(Figure("stands", "Stands", len(layout.placements)), figures, violations)
