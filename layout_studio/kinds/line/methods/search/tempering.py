"""Parallel tempering: walks on a ladder of temperatures, whose neighbours trade places.

Hot walks keep finding new ways to share out the items among the blocks. The good ones sink to the
cold rungs to be refined, and those that are stuck there rise again.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.search.sequence import Track
from layout_studio.kinds.line.methods.search.walk import walk
from layout_studio.solving.compiled import allocating_kernel


class Ladder(NamedTuple):
    """`orders` and `fines` have a row for each walk; `walks` tells which is on each rung.

    `best` is the cheapest valid sequence that any has met.
    """

    orders: Ints
    fines: Floats
    walks: Ints
    best: Ints
    least_fine: float


def new_ladder(orders: list[Ints], blocks: int, fine: float) -> Ladder:
    rungs = len(orders)
    walks = np.arange(rungs, dtype=np.int64)
    return Ladder(
        np.array(orders), np.full((rungs, blocks), fine), walks, orders[0].copy(), fine / 10
    )


@allocating_kernel
def temper(
    track: Track,
    ladder: Ladder,
    temperatures: Floats,
    cost: float,
    moves: int,
    sweeps: int,
    seed: int,
) -> float:
    """In a sweep each walk makes `moves`, hottest first. Takes and returns the cost of `best`."""
    np.random.seed(seed)
    orders, fines, walks, best, least_fine = ladder
    for _ in range(sweeps):
        above = 0.0
        for rung, temperature in enumerate(temperatures):
            one = walks[rung]
            cost, energy = walk(
                track, orders[one], fines[one], best, cost, least_fine, temperature, moves
            )
            if rung and _trades(energy - above, temperature, temperatures[rung - 1]):
                walks[rung], walks[rung - 1] = walks[rung - 1], one
            else:
                above = energy
    return cost


@allocating_kernel
def _trades(gain: float, cold: float, hot: float) -> bool:
    """Metropolis' rule, where the hotter walk's energy is lower by `gain`."""
    return bool(gain * (1 / cold - 1 / hot) > np.log(1 - np.random.random()))
