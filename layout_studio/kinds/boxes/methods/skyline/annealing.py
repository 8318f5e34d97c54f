"""Simulated annealing over the sequence of shapes."""

import math

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.skyline.laying import LOT, Job, lay
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def anneal(
    job: Job, order: Ints, best: Ints, draws: Floats, heat: float, free: float, density: float
) -> bool:
    """Try a swap in `order` for each four draws, and keep the `best` order. True once all is laid.

    A cell of the `free` area is worth `density` at most, which limits what a try may waste.
    """
    total = job.counts.sum()
    most, done = lay(job, best, math.inf)
    if done == total:
        return True
    worth, _ = lay(job, order, math.inf)
    left = job.left.copy()
    for at in range(len(draws)):
        one, other = _ranks_to_swap(job, order, left, draws[at])
        order[one], order[other] = order[other], order[one]
        needed = worth * (1 - 1e-12) + heat * math.log(1 - draws[at, 3])
        found, done = lay(job, order, free - needed / density)
        if found < needed:
            order[one], order[other] = order[other], order[one]
            continue
        worth = found
        _copy(job.left, left)
        if found >= most or done == total:
            most = found
            _copy(order, best)
        if done == total:
            return True
    return False


@allocating_kernel
def _ranks_to_swap(job: Job, order: Ints, left: Ints, draws: Floats) -> tuple[int, int]:
    """A shape that was left out and an earlier one, two that are near each other, or any two."""
    count, way = len(order), draws[2]
    one = int(draws[0] * count)
    if way < 0.35:
        while one and not left[job.shapes[order[one], LOT]]:
            one -= 1
        if one:
            return one, int(draws[1] * min(one, job.keen))
    one = int(draws[0] * min(count, job.keen))
    if way < 0.7:
        return one, min(count - 1, one + 1 + int(draws[1] * count / 6))
    return one, int(draws[1] * count)


@allocating_kernel
def _copy(source: Ints, target: Ints) -> None:
    for at in range(len(source)):
        target[at] = source[at]
