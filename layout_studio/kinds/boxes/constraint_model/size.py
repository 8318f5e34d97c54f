"""The pieces and bins that the model needs, counted without loading OR-Tools."""

import itertools
import math
from collections.abc import Iterator

from layout_studio.kinds.boxes.instance import Instance
from layout_studio.solving.run import Run


def model_pieces(instance: Instance) -> int:
    return len(instance.locked) + sum(piece_counts(instance))


def pairs_in_bins(instance: Instance, run: Run) -> int:
    """A measure of the model's size."""
    return math.comb(model_pieces(instance), 2) * len(list(places(instance, run.objective)))


def piece_counts(instance: Instance) -> list[int]:
    """How many of each item's free pieces could be in a layout."""
    problem = instance.problem
    if not problem.maximises:
        return [int(free) for free in instance.free]
    return [
        min(
            int(free),
            sum(
                home.quantity * int(math.prod(home.size) / item.volume + 1e-6)
                for home in problem.containers
            ),
        )
        if turns
        else 0
        for item, free, turns in zip(problem.items, instance.free, instance.turns, strict=True)
    ]


def places(instance: Instance, ceiling: float | None) -> Iterator[tuple[int, int, bool]]:
    """The container and copy of each bin that may be needed, and whether it is pinned."""
    problem = instance.problem
    most = min(sum(piece_counts(instance)), problem.containers_used or math.inf)
    only_costs = not problem.maximises and (instance.position_rates >= 0).all()
    for at, container in enumerate(problem.containers):
        pinned = sorted({piece.copy for piece in instance.locked if piece.container == at})
        affordable = most
        if ceiling is not None and only_costs and container.cost:
            affordable = min(most, ceiling / container.cost + 1e-6)
        spare = (copy for copy in range(container.quantity) if copy not in pinned)
        yield from ((at, copy, True) for copy in pinned)
        yield from ((at, copy, False) for copy in itertools.islice(spare, int(affordable)))
