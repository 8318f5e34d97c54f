"""Judges a boxes layout. Each rule, and each group of figures, is a module."""

from layout_studio.core.layout import Layout
from layout_studio.core.score import Score
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring import (
    load_limits,
    objective,
    payload,
    quantities,
    spacing,
    support,
    turns,
    usage,
    walls,
    zones,
)
from layout_studio.kinds.boxes.scoring.placed import Placed

# These are asked only if something is placed.
_RULES = turns, walls, zones, spacing, support, load_limits, payload


def score(problem: BoxesProblem, layout: Layout) -> Score:
    placed = Placed.of(problem, layout)
    headline, *terms = objective.figures(placed)
    rules = quantities, *(_RULES if len(placed) else ())
    violations = [violation for rule in rules for violation in rule.violations(placed)]
    return Score(headline, [*terms, *usage.figures(placed)], violations)
