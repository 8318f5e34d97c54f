"""Judges a boxes layout: the paper's objective (2), or the value loaded."""

import math

import numpy as np

from layout_studio.core.layout import Layout
from layout_studio.core.score import Figure, Score
from layout_studio.core.units import Measure
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed
from layout_studio.kinds.boxes.scoring.rules import Rules


def score(problem: BoxesProblem, layout: Layout) -> Score:
    placed = Placed.of(problem, layout)
    costs = _costs(problem, placed)
    if problem.goal == "fill":
        worth = np.array([item.worth for item in problem.items])[placed.items].sum()
        headline, costs = Figure("value", "Value loaded", _clean(worth)), []
    else:
        headline = Figure("cost", "Total cost", _clean(sum(figure.value for figure in costs)))
    violations = list(Rules(problem, layout, placed).violations())
    return Score(headline, [*costs, *_use(problem, placed)], violations)


def _costs(problem: BoxesProblem, placed: Placed) -> list[Figure]:
    """The terms that the problem has."""
    homes = [problem.containers[container] for container, _ in placed.bins]
    shape = -1, problem.dimensions
    extent_rates = np.reshape([problem.per_axis(home.extent_cost) for home in homes], shape)
    position_rates = np.reshape([problem.per_axis(i.position_cost) for i in problem.items], shape)
    containers_cost = any(one.cost for one in problem.containers)
    extents_cost = any(any(problem.per_axis(one.extent_cost)) for one in problem.containers)
    terms = (
        ("container", containers_cost, sum(home.cost for home in homes)),
        ("extent", extents_cost, (extent_rates * placed.extents()).sum()),
        ("link", bool(problem.links), placed.link_measures()[1].sum()),
        ("position", position_rates.any(), (position_rates[placed.items] * placed.centers).sum()),
    )
    return [
        Figure(f"{name}_cost", f"{name.capitalize()} cost", _clean(value))
        for name, present, value in terms
        if present
    ]


def _use(problem: BoxesProblem, placed: Placed) -> list[Figure]:
    room = sum(math.prod(problem.containers[container].size) for container, _ in placed.bins)
    filled = float(placed.sizes.prod(axis=1).sum()) / room if room else 0
    figures = [
        Figure("fill", "Space filled", filled, Measure.SHARE),
        Figure("placed", "Pieces placed", len(placed)),
    ]
    if problem.goal == "fill":
        left = sum(item.quantity for item in problem.items) - len(placed)
        figures.append(Figure("left_out", "Pieces left out", max(left, 0)))
    if sum(container.quantity for container in problem.containers) > 1:
        figures.append(Figure("containers", "Containers used", len(placed.bins)))
    if any(item.mass for item in problem.items):
        figures.append(Figure("mass", "Mass", _clean(placed.masses.sum()), Measure.MASS))
    return figures


def _clean(value: float) -> float:
    return float(f"{value:.13g}")
