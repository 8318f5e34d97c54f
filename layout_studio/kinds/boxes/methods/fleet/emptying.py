"""Repacking a few loads of a plan, so that the worst shrinks until its container is saved."""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.fleet.depot import Depot
from layout_studio.kinds.boxes.methods.fleet.plan import Plan
from layout_studio.kinds.boxes.methods.fleet.sequential import Planning, completed

_MOST_PARTNERS = 4


def repacked(
    depot: Depot, plan: Plan, values: Floats, width: int, rng: np.random.Generator
) -> Planning:
    """A plan in which one poor load and some others are made anew, unless that is worse."""
    fills = [load.worth(depot.bulk) / depot.prices[load.vehicle] for load in plan.loads]
    poorest_first = np.argsort(fills)
    ranks = rng.random(1 + rng.integers(1, _MOST_PARTNERS + 1)) ** 2
    ranks[0] *= rng.random() < 0.3
    rest = plan.copy()
    positions = {int(poorest_first[int(rank * len(fills))]) for rank in ranks if fills}
    old = Plan([rest.take(at) for at in sorted(positions, reverse=True)], plan.waiting, plan.spare)
    noisy = values * rng.lognormal(0, 0.3 * rng.random() ** 2, len(values))
    new = yield from completed(depot, Plan([], rest.waiting, rest.spare), noisy, width, rng)
    if depot.merit(new) > depot.merit(old):
        return plan
    return Plan(rest.loads + new.loads, new.waiting, new.spare)
