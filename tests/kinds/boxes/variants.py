"""The boxes cases, and the same problems in another order and scale."""

import random

from tests.support import CASES, case, expected

NAMES = sorted(path.name.removesuffix(".layout.json") for path in CASES.glob("boxes-*"))


def shuffled_and_scaled(name, factor=0.3, seed=1):
    """The problem and its optimum. Rates shrink as lengths grow, so costs stay the same."""
    problem = case(name).problem

    def times(lengths, by=factor):
        return tuple(length * by for length in problem.per_axis(lengths))

    items = [item.replace(size=times(item.size), value=item.worth) for item in problem.items]
    random.Random(seed).shuffle(items)
    changed = problem.replace(
        items=items,
        containers=[
            home.replace(size=times(home.size), extent_cost=times(home.extent_cost, 1 / factor))
            for home in problem.containers
        ],
        links=[link.replace(cost=times(link.cost, 1 / factor)) for link in problem.links],
        gaps=[gap.replace(distance=times(gap.distance)) for gap in problem.gaps],
    )
    return changed, expected(name)
