"""Simulated annealing on a tour. Every move exchanges two stretches, and reverses nothing.

Most trials are or-3opt moves that join jobs with short set-ups. Those are screened by the three
set-ups that change, so that few need timing. The others move or swap a few jobs blindly.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.sequencing.shop import Shop
from layout_studio.kinds.boxes.methods.sequencing.timing import schedule
from layout_studio.solving.compiled import allocating_kernel

_WORK_PER_STEP = 1_000_000  # A unit is about the timing of one job.
_WORK_PER_SCREENING = 8

Cuts = tuple[int, int, int, int]  # Where one stretch starts and ends, and then a later one.


class Guide(NamedTuple):
    followers: Ints  # By node: the jobs that need the shortest set-ups after it.
    screenings: int  # The most trials before a blind move.
    time_price: float  # About what a longer set-up costs.
    fault_price: float


@allocating_kernel
def anneal(
    shop: Shop, guide: Guide, tour: Ints, best: Ints, heat: float, rng: np.random.Generator
) -> float:
    """One step. Returns the cost of the best valid tour that it met, which goes in `best`."""
    trial, places, ends = tour.copy(), tour.copy(), np.empty(len(tour))
    cuts, energy, least, work = (1, 1, 1, 1), np.inf, np.inf, 0
    allowance = 0.0
    while work < _WORK_PER_STEP:
        _exchange(tour, cuts, trial)
        cost, faults = schedule(shop, trial, ends)
        if cost + guide.fault_price * faults <= energy + allowance:
            energy = cost + guide.fault_price * faults
            for at in range(len(tour)):
                tour[at], places[trial[at]] = trial[at], at
            if faults == 0 and cost < least:
                least = cost
                for at in range(len(tour)):
                    best[at] = tour[at]
        allowance = -heat * np.log(1 - rng.random())
        cuts, trials = _promising(shop, guide, tour, places, allowance, rng)
        work += 20 + len(tour) + len(shop.block_sorts) * len(tour) // 4
        work += _WORK_PER_SCREENING * trials
    return least


@allocating_kernel
def _exchange(tour: Ints, cuts: Cuts, result: Ints) -> None:
    a, b, c, d = cuts
    to = 0
    for first, end in ((0, a), (c, d), (b, c), (a, b), (d, len(tour))):
        for at in range(first, end):
            result[to] = tour[at]
            to += 1


@allocating_kernel
def _promising(
    shop: Shop, guide: Guide, tour: Ints, places: Ints, allowance: float, rng: np.random.Generator
) -> tuple[Cuts, int]:
    """A move that passes the screening, or else a blind one, and how many were screened."""
    size, sorts, setups, followers = len(tour), shop.sorts, shop.setups, guide.followers
    screenings = guide.screenings if rng.random() < 0.7 else 0
    for trial in range(screenings):
        a = 1 + int(rng.random() * size)
        b = places[followers[tour[a - 1], int(rng.random() * followers.shape[1])]] or size
        c = places[followers[tour[b - 1], int(rng.random() * followers.shape[1])]] or size
        if not (a < b < c or b < c < a or c < a < b):
            continue
        change = 0.0
        for cut, onto in ((a, b), (b, c), (c, a)):
            last = sorts[tour[cut - 1]]
            change += setups[last, sorts[tour[onto if onto < size else 0]]]
            change -= setups[last, sorts[tour[cut if cut < size else 0]]]
        if guide.time_price * change <= allowance:
            first, end = min(a, b, c), max(a, b, c)
            middle = a + b + c - first - end
            return (first, middle, middle, end), trial + 1
    return _blind(size, rng), screenings


@allocating_kernel
def _blind(size: int, rng: np.random.Generator) -> Cuts:
    """Short stretches and short ways are likeliest. A stretch may be empty."""
    span = min(size - 1, 1 + int(size ** rng.random()))
    first = 1 + int(rng.random() * (size - span))
    one = min(span - 1, int(span ** (rng.random() ** 4)))
    other = min(span - one, int(span ** (rng.random() ** 4)))
    way = rng.random()
    if way < 0.3:
        one = span - other
    elif way < 0.6:
        other = span - one
    return first, first + one, first + span - other, first + span
