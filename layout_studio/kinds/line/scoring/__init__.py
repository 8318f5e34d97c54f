"""Judges a line layout."""

from layout_studio.core.layout import Layout
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Figure, Score
from layout_studio.core.units import Measure
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.kinds.line.scoring.connections import Connections
from layout_studio.kinds.line.scoring.spacing import spacing_violations


def score(problem: LineProblem, layout: Layout) -> Score:
    connections = Connections.of(problem, layout)
    along, across = float(f"{connections.costs.sum():.14g}"), connections.cost_across
    figures = [
        Figure("cost_across", "Fixed cost across the line", across),
        Figure("total_cost", "Total cost", along + across),
        Figure("link_length", "Length of links", float(connections.lengths.sum()), Measure.LENGTH),
    ]
    violations = [
        *roll_call({item.id: 1 for item in problem.items}, layout),
        *spacing_violations(problem, layout),
    ]
    return Score(Figure("cost", "Connection cost", along), figures, violations)
