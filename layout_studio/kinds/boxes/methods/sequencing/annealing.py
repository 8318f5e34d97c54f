"""Simulated annealing on a tour. Every move exchanges two stretches, and reverses nothing.

Most trials are or-3opt moves that join jobs with short set-ups. Those are screened by the three
set-ups that change, so that few need a full schedule. The others move or swap a few jobs at random.
"""

import math
from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.random_numbers import uniform
from layout_studio.kinds.boxes.methods.sequencing.instance import SequencingInstance
from layout_studio.kinds.boxes.methods.sequencing.timing import schedule
from layout_studio.kinds.boxes.methods.sequencing.tuning import (
    SCREENED_SHARE,
    WORK_PER_SCREENING,
    WORK_PER_STEP,
)
from layout_studio.solving.compiled import kernel

Cuts = tuple[int, int, int, int]  # Where one stretch starts and ends, and then a later one.
# The rows of `tours`. PLACES holds each node's place in the current tour.
CURRENT, TRIAL, PLACES, BEST, TOURS = range(5)


class Guide(NamedTuple):
    followers: Ints  # By node: the jobs that need the shortest set-ups after it.
    screenings: int  # The most trials before a random move.
    time_price: float  # About what a unit of set-up time costs.
    penalty: float  # For each job that does not fit.


@kernel
def anneal(
    instance: SequencingInstance,
    guide: Guide,
    tours: Ints,
    ends: Floats,
    temperature: float,
    rng: Ints,
) -> float:
    """One step. Returns the cost of the BEST valid tour that it met. `ends` has the same rows."""
    tour, trial, places = tours[CURRENT], tours[TRIAL], tours[PLACES]
    cuts, energy, least, threshold, work = (1, 1, 1, 1), math.inf, math.inf, 0.0, 0
    while work < WORK_PER_STEP:
        _exchange(tour, cuts, trial)
        cost, excess = schedule(instance, trial, ends[TRIAL])
        if cost + guide.penalty * excess <= energy + threshold:
            energy = cost + guide.penalty * excess
            for at in range(len(tour)):
                tour[at], places[trial[at]] = trial[at], at
            if excess == 0 and cost < least:
                least = cost
                for at in range(len(tour)):
                    tours[BEST, at], ends[BEST, at] = tour[at], ends[TRIAL, at]
        threshold = -temperature * math.log(uniform(rng))
        cuts, trials = _next_move(
            instance.sorts, instance.setups, guide, tour, places, threshold, rng
        )
        work += 20 + len(tour) + len(instance.obstacles) * len(tour) // 4
        work += WORK_PER_SCREENING * trials
    return least


@kernel
def _exchange(tour: Ints, cuts: Cuts, result: Ints) -> None:
    a, b, c, d = cuts
    to = 0
    for first, end in ((0, a), (c, d), (b, c), (a, b), (d, len(tour))):
        for at in range(first, end):
            result[to] = tour[at]
            to += 1


@kernel
def _next_move(
    sorts: Ints, setups: Floats, guide: Guide, tour: Ints, places: Ints, threshold: float, rng: Ints
) -> tuple[Cuts, int]:
    """A move that passes the screening, or else a random one, and how many were screened."""
    size, followers = len(tour), guide.followers
    screenings = guide.screenings if uniform(rng) < SCREENED_SHARE else 0
    for trial in range(screenings):
        a = 1 + int(uniform(rng) * size)
        b = places[followers[tour[a - 1], int(uniform(rng) * followers.shape[1])]] or size
        c = places[followers[tour[b - 1], int(uniform(rng) * followers.shape[1])]] or size
        if not (a < b < c or b < c < a or c < a < b):
            continue
        change = 0.0
        for cut, onto in ((a, b), (b, c), (c, a)):
            last = sorts[tour[cut - 1]]
            change += setups[last, sorts[tour[onto if onto < size else 0]]]
            change -= setups[last, sorts[tour[cut if cut < size else 0]]]
        if guide.time_price * change <= threshold:
            first, end = min(a, b, c), max(a, b, c)
            middle = a + b + c - first - end
            return (first, middle, middle, end), trial + 1
    return _random_move(size, rng), screenings


@kernel
def _random_move(size: int, rng: Ints) -> Cuts:
    """Short stretches and short distances are likeliest. A stretch may be empty."""
    span = min(size - 1, 1 + int(size ** uniform(rng)))
    first = 1 + int(uniform(rng) * (size - span))
    one = min(span - 1, int(span ** (uniform(rng) ** 4.0)))
    other = min(span - one, int(span ** (uniform(rng) ** 4.0)))
    way = uniform(rng)
    if way < 0.3:
        one = span - other
    elif way < 0.6:
        other = span - one
    return first, first + one, first + span - other, first + span
