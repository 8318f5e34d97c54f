"""What the models of `cp-sat` and `milp` have in common. It loads neither solver."""

import math
from collections.abc import Iterator

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.instance import BASIC_FEATURES, Instance
from layout_studio.kinds.boxes.methods.supply import placeable
from layout_studio.kinds.boxes.problem.features import CLEARANCES, COSTS, RESTING

_IN_BOTH_MODELS = frozenset(
    {*BASIC_FEATURES, *CLEARANCES, *COSTS, LOCKS, RESTING}
    | {"goal=fill", "goal=place_all", "support", "zones", "gaps", "containers_used"}
    | {"containers.max_mass", "items.value"}
)
CP_SAT_HONOURS = _IN_BOTH_MODELS
MILP_HONOURS = _IN_BOTH_MODELS
# Rules that only forbid layouts, and that the CP-SAT model leaves to the score. Its bound still
# holds, which `auto` can use, but its best layout may be refused.
CP_SAT_RELAXES = frozenset({"items.max_mass_above"})


def model_pieces(instance: Instance) -> int:
    return len(instance.locked) + int(placeable(instance).sum())


def bins_needed(
    instance: Instance, ceiling: float | None = None
) -> Iterator[tuple[int, int, bool]]:
    """The container and copy of each, and whether it holds a lock. No cost exceeds `ceiling`."""
    problem = instance.problem
    most = min(int(placeable(instance).sum()), problem.containers_used or math.inf)
    only_costs = not problem.maximises and (instance.position_rates >= 0).all()
    for at, container in enumerate(problem.containers):
        affordable = most
        if ceiling is not None and only_costs and container.cost:
            affordable = min(most, ceiling / container.cost + 1e-6)
        yield from ((at, copy, True) for copy in instance.pinned_copies(at))
        yield from ((at, copy, False) for copy in instance.empty_copies(at, int(affordable)))


def can_mirror(instance: Instance, axis: int) -> bool:
    """Whether a bin's load stays valid, and costs the same, when it is reversed along the axis."""
    return not (
        instance.locked
        or instance.problem.zones
        or axis == instance.problem.up_axis
        or instance.position_rates[:, axis].any()
        or any(gap[axis] != instance.gap(b, a)[axis] for (a, b), gap in instance.gaps.items())
    )
