"""Simulated annealing over the sequence of shapes."""

import math
from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.skyline.laying import (
    LOT,
    Progress,
    Settings,
    Shapes,
    copy,
    lay,
)
from layout_studio.kinds.boxes.methods.skyline.tuning import LEFT_OUT_SWAPS, NEAR_SWAPS
from layout_studio.solving.compiled import kernel

ONE, OTHER, WAY, THRESHOLD, DRAWS = range(5)  # The random numbers for one swap.


class Walk(NamedTuple):
    order: Ints
    best: Ints  # The best order so far.
    left: Ints  # The pieces that `order` leaves out, by lot.
    pieces: int  # In all.
    temperature: float
    free_area: float
    density: float  # The most worth per area, which limits how much area a better order may waste.


@kernel
def anneal(
    shapes: Shapes, settings: Settings, progress: Progress, walk: Walk, draws: Floats
) -> int:
    """Try a swap for each row of `draws`, unless all pieces get laid first.

    Returns how many pieces the best order lays. Without draws, `progress` is left holding them.
    """
    order, best, left, pieces, temperature, free_area, density = walk
    most, placed = lay(shapes, settings, progress, best, math.inf)
    if placed == pieces or len(draws) == 0:
        return placed
    worth, _ = lay(shapes, settings, progress, order, math.inf)
    copy(progress.left, left)
    for at in range(len(draws)):
        one, other = _ranks_to_swap(shapes.table, order, left, settings.preferred, draws[at])
        order[one], order[other] = order[other], order[one]
        needed = worth * (1 - 1e-12) + temperature * math.log(1 - draws[at, THRESHOLD])
        found, done = lay(shapes, settings, progress, order, free_area - needed / density)
        if found < needed:
            order[one], order[other] = order[other], order[one]
            continue
        worth = found
        copy(progress.left, left)
        if found >= most or done == pieces:
            most, placed = found, done
            copy(order, best)
        if done == pieces:
            break
    return placed


@kernel
def _ranks_to_swap(
    table: Ints, order: Ints, left: Ints, preferred: int, draws: Floats
) -> tuple[int, int]:
    """A shape that was left out and an earlier one, two that are near each other, or any two."""
    count = len(order)
    one = int(draws[ONE] * count)
    if draws[WAY] < LEFT_OUT_SWAPS:
        while one and not left[table[order[one], LOT]]:
            one -= 1
        if one:
            return one, int(draws[OTHER] * min(one, preferred))
    one = int(draws[ONE] * min(count, preferred))
    if draws[WAY] < LEFT_OUT_SWAPS + NEAR_SWAPS:
        return one, min(count - 1, one + 1 + int(draws[OTHER] * count / 6))
    return one, int(draws[OTHER] * count)
