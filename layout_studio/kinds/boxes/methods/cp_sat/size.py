"""The pieces and bins that the model needs, counted without loading OR-Tools."""

import math
from collections.abc import Iterator

from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import placeable
from layout_studio.solving.run import Run


def model_pieces(instance: Instance) -> int:
    return len(instance.locked) + int(placeable(instance).sum())


def pairs_in_bins(instance: Instance, run: Run) -> int:
    """A measure of the model's size."""
    return math.comb(model_pieces(instance), 2) * len(list(places(instance, run.objective)))


def places(instance: Instance, ceiling: float | None) -> Iterator[tuple[int, int, bool]]:
    """The container and copy of each bin that may be needed, and whether it is pinned."""
    problem = instance.problem
    most = min(int(placeable(instance).sum()), problem.containers_used or math.inf)
    only_costs = not problem.maximises and (instance.position_rates >= 0).all()
    for at, container in enumerate(problem.containers):
        affordable = most
        if ceiling is not None and only_costs and container.cost:
            affordable = min(most, ceiling / container.cost + 1e-6)
        yield from ((at, copy, True) for copy in instance.pinned_copies(at))
        yield from ((at, copy, False) for copy in instance.empty_copies(at, int(affordable)))
