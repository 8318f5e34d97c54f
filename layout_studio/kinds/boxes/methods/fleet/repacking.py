"""Repacking a few loads of a solution, so that the worst shrinks until its container is saved."""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.sequential import Solving, completed
from layout_studio.kinds.boxes.methods.fleet.solution import Solution
from layout_studio.kinds.boxes.methods.fleet.tuning import MOST_PARTNERS


def repacked(
    instance: FleetInstance,
    solution: Solution,
    values: Floats,
    width: int,
    rng: np.random.Generator,
) -> Solving:
    """A solution in which one poor load and some others are made anew, unless that is worse."""
    fills = [
        load.worth(instance.ideal_prices) / instance.prices[load.vehicle] for load in solution.loads
    ]
    poorest_first = np.argsort(fills)
    draws = rng.random(1 + rng.integers(1, MOST_PARTNERS + 1)) ** 2
    draws[0] *= rng.random() < 0.3
    rest = solution.copy()
    positions = {int(poorest_first[int(draw * len(fills))]) for draw in draws if fills}
    old = Solution(
        [rest.take(at) for at in sorted(positions, reverse=True)], solution.waiting, solution.spare
    )
    noisy = values * rng.lognormal(0, 0.3 * rng.random() ** 2, len(values))
    new = yield from completed(instance, Solution([], rest.waiting, rest.spare), noisy, width, rng)
    if instance.rank(new) > instance.rank(old):
        return solution
    return Solution(rest.loads + new.loads, new.waiting, new.spare)
