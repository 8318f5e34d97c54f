"""Schedules along one axis, by simulated annealing on the order of the jobs on each machine.

One tour lists all machines, each followed by its jobs (`instance`), as in vehicle routing. A move
exchanges two stretches of it (`annealing`), and each job then starts as early as it can (`timing`),
which takes time in proportion to the tour. Each round cools the best schedule so far, and is longer
than the last, since the time limit is unknown.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.random_numbers import kernel_rng
from layout_studio.kinds.boxes.methods.sequencing import tuning
from layout_studio.kinds.boxes.methods.sequencing.annealing import BEST, TOURS, Guide, anneal
from layout_studio.kinds.boxes.methods.sequencing.instance import (
    SequencingInstance,
    homes_of,
    pieces_of_tour,
    prepare,
    tour_of,
)
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.features import CLEARANCES

HONOURS = CLEARANCES.union(
    {"goal=place_all", "containers.cost", "containers.extent_cost", "items.position_cost"},
    {LOCKS, "zones", "gaps", "containers_used", "containers.max_mass"},
)


def suits(instance: Instance) -> bool:
    """One axis other than z, on which the order matters and earlier is never worse."""
    problem, rates = instance.problem, instance.position_rates
    return bool(
        problem.dimensions == 1
        and problem.up_axis is None
        and 2 <= instance.free.sum() <= tuning.MOST_JOBS
        and len(problem.items) <= tuning.MOST_JOBS
        and (rates >= 0).all()
        and (instance.gaps or rates.any() or (problem.zones and instance.extent_rates.any()))
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    homes = homes_of(instance, incumbent.pieces)
    prepared = prepare(instance, homes)
    guide, fast_rng = _guide(prepared, rng), kernel_rng(rng)
    length, fruitless = float(tuning.FIRST_ROUND), 0
    while fruitless < tuning.FRUITLESS_ROUNDS:
        tours = np.tile(tour_of(prepared, homes, incumbent.pieces), (TOURS, 1))
        ends, before = np.zeros(tours.shape), incumbent.cost
        hottest = _usual_change(prepared, guide) * 0.5 * 0.2 ** rng.random()
        for temperature in np.geomspace(hottest, hottest / tuning.COOLING, int(length)).tolist():
            cost = anneal(prepared, guide, tours, ends, temperature, fast_rng)
            best = tours[BEST].copy(), ends[BEST].copy()
            incumbent.note(cost, partial(pieces_of_tour, instance, prepared, homes, *best))
            yield
        length *= tuning.GROWTH
        fruitless = 0 if incumbent.cost < before else fruitless + 1


def _guide(instance: SequencingInstance, rng: np.random.Generator) -> Guide:
    jobs, machines, count = instance.jobs, instance.machines, len(instance.jobs)
    setups = instance.setups[np.ix_(instance.sorts, instance.sorts[:count])]
    varied = np.ptp(setups[:count]) > 0
    setups += rng.random(setups.shape) * instance.tolerance  # Breaks ties at random.
    np.fill_diagonal(setups, np.inf)
    followers = np.argsort(setups)[:, : tuning.FOLLOWERS]
    some_machine = rng.integers(count, len(instance.sorts), (len(setups), 1))
    waiting = jobs["rate"].sum() / min(len(machines), count) / 2
    longest = jobs["length"].max() + instance.longest_setup
    dearest = (
        machines["cost"].max() + (machines["extent_rate"].max() + jobs["rate"].sum()) * longest
    )
    return Guide(
        np.hstack([followers, some_machine]),
        screenings=tuning.SCREENINGS if varied else 0,
        time_price=float(machines["extent_rate"].mean() + waiting) or 1 / float(longest),
        penalty=float(10 * dearest) or 10.0,
    )


def _usual_change(instance: SequencingInstance, guide: Guide) -> float:
    """About what a small move does to the cost."""
    sorts, length = np.unique(instance.sorts[: len(instance.jobs)]), instance.jobs["length"].mean()
    idle = instance.setups[np.ix_(sorts, sorts)].std() or length / 20
    return float(guide.time_price * idle + instance.jobs["rate"].mean() * length)


def exercise() -> None:
    problem = BoxesProblem.blank().replace(
        axes=("time",),
        containers=[{"id": "Machine", "size": (9,)}],
        items=[{"id": "Job", "size": (1,), "quantity": 2}],
    )
    instance, rng = prepare(Instance.of(problem), [(0, 0)]), np.random.default_rng(0)
    tours = np.tile(tour_of(instance, [(0, 0)], []), (TOURS, 1))
    anneal(instance, _guide(instance, rng), tours, np.zeros(tours.shape), 1.0, kernel_rng(rng))
