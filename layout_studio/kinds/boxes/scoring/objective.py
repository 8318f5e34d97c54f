"""The paper's objective (2), or the value loaded."""

import numpy as np

from layout_studio.core.score import Figure
from layout_studio.kinds.boxes.scoring.placed import Placed


def figures(placed: Placed) -> list[Figure]:
    """The objective, and then its terms."""
    if placed.problem.goal == "fill":
        worth = np.array([item.worth for item in placed.problem.items])[placed.items].sum()
        return [Figure("value", "Value loaded", rounded(worth))]
    costs = _costs(placed)
    return [Figure("cost", "Total cost", rounded(sum(cost.value for cost in costs))), *costs]


def _costs(placed: Placed) -> list[Figure]:
    """The terms that the problem has."""
    problem = placed.problem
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
        Figure(f"{name}_cost", f"{name.capitalize()} cost", rounded(value))
        for name, present, value in terms
        if present
    ]


def rounded(total: float) -> float:
    """Without the noise that summing leaves in the last digits."""
    return float(f"{total:.13g}")
