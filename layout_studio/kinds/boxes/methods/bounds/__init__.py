"""A bound that takes no search: each term of the objective is relaxed on its own.

Pieces are treated as a liquid, which is poured into the cheapest containers (`relaxation`).
The cost of the containers also counts room that no piece can use (`fleet`, `shares`).
It takes a pass over the items for each container, and at most one small linear program.
"""

import math

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.bounds.fleet import least_fleet_cost
from layout_studio.kinds.boxes.methods.bounds.relaxation import Relaxation
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.problem.features import CLEARANCES, COSTS, RESTING

# A rule that only forbids layouts may be added here as it is. One that allows more, a goal or a
# cost must first be taught to the bound.
VALID_UNDER = (
    CLEARANCES
    | COSTS
    | {
        LOCKS,
        RESTING,
        "goal=fill",
        "goal=place_all",
        "support",
        "zones",
        "gaps",
        "containers_used",
        "containers.max_mass",
        "items.max_mass_above",
        "items.value",
    }
)


def quick_bound(instance: Instance) -> float:
    """No layout is worth more than this (goal "fill"), or costs less. It may be infinite."""
    maximises = instance.problem.maximises
    if not instance.uses_only(VALID_UNDER):
        return math.inf if maximises else -math.inf
    relaxed = Relaxation(instance)
    if maximises:
        return relaxed.value()
    return least_fleet_cost(instance) + relaxed.extent_cost() + relaxed.distance_costs()
