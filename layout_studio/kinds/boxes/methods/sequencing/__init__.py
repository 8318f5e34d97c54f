"""Schedules: anneals the order of the jobs on each machine, in ever longer rounds."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import BASIC_FEATURES, Home, Instance, Piece
from layout_studio.kinds.boxes.methods.sequencing.annealing import Guide, anneal
from layout_studio.kinds.boxes.methods.sequencing.shop import Shop, homes_of, shop_of, tour_of
from layout_studio.kinds.boxes.methods.sequencing.timing import schedule
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.problem.features import CLEARANCES

MOST_JOBS = 2000
FOLLOWERS = 8
FIRST_ROUND = 4  # Steps.
GROWTH = 1.5
FRUITLESS_ROUNDS = 12
COOLING = 50

HONOURS = (
    BASIC_FEATURES
    | CLEARANCES
    | {
        "containers.cost",
        "containers.extent_cost",
        "items.position_cost",
        LOCKS,
        "goal=place_all",
        "zones",
        "gaps",
        "containers_used",
        "containers.max_mass",
    }
)


def suits(instance: Instance) -> bool:
    """All to be placed along one level axis, where the order matters and earlier is never worse."""
    problem, rates = instance.problem, instance.position_rates
    return bool(
        problem.dimensions == 1
        and problem.up_axis is None
        and not (problem.maximises or instance.ties)
        and 2 <= instance.free.sum() <= MOST_JOBS
        and len(problem.items) <= MOST_JOBS
        and (rates >= 0).all()
        and (instance.gaps or rates.any() or (problem.zones and instance.extent_rates.any()))
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    homes = homes_of(instance, incumbent.pieces)
    shop = shop_of(instance, homes)
    guide = _guide(shop, rng)
    length, fruitless = float(FIRST_ROUND), 0
    while fruitless < FRUITLESS_ROUNDS:
        tour, before = tour_of(shop, homes, incumbent.pieces), incumbent.cost
        hottest = _usual_change(shop, guide) * 0.5 * 0.2 ** rng.random()
        for heat in np.geomspace(hottest, hottest / COOLING, int(length)).tolist():
            best = np.empty_like(tour)
            cost = anneal(shop, guide, tour, best, heat, rng)
            incumbent.note(cost, partial(_pieces, instance, shop, homes, best))
            yield
        length *= GROWTH
        fruitless = 0 if incumbent.cost < before else fruitless + 1


def _guide(shop: Shop, rng: np.random.Generator) -> Guide:
    jobs = len(shop.lengths)
    setups = shop.setups[np.ix_(shop.sorts, shop.sorts[:jobs])]
    varied = np.ptp(setups[:jobs]) > 0
    setups += rng.random(setups.shape) * shop.tolerance  # Draws among equals.
    np.fill_diagonal(setups, np.inf)
    followers = np.argsort(setups)[:, :FOLLOWERS]
    machines = rng.integers(jobs, len(shop.sorts), (len(setups), 1))
    waiting = shop.rates.sum() / min(len(shop.costs), jobs) / 2
    longest = shop.lengths.max() + shop.longest_setup
    dearest = shop.costs.max() + (shop.extent_rates.max() + shop.rates.sum()) * longest
    return Guide(
        np.hstack([followers, machines]),
        screenings=100 if varied else 0,
        time_price=float(shop.extent_rates.mean() + waiting) or 1 / float(longest),
        fault_price=float(10 * dearest) or 10.0,
    )


def _usual_change(shop: Shop, guide: Guide) -> float:
    """About what a small move does to the cost."""
    sorts = np.unique(shop.sorts[: len(shop.lengths)])
    idle = shop.setups[np.ix_(sorts, sorts)].std() or shop.lengths.mean() / 20
    return float(guide.time_price * idle + shop.rates.mean() * shop.lengths.mean())


def _pieces(instance: Instance, shop: Shop, homes: Sequence[Home], tour: Ints) -> list[Piece]:
    ends, lengths = np.zeros(len(tour)), shop.lengths.tolist()
    schedule(shop, tour, ends)
    pieces, home = list(instance.locked), homes[0]
    for node, end in zip(tour.tolist(), ends.tolist(), strict=True):
        if node >= len(lengths):
            home = homes[node - len(lengths)]
        else:
            length = lengths[node]
            pieces.append(Piece(int(shop.sorts[node]), *home, (end - length,), (length,)))
    return pieces


def exercise() -> None:
    problem = BoxesProblem.blank().replace(
        axes=("time",),
        containers=[{"id": "Machine", "size": (9,)}],
        items=[{"id": "Job", "size": (1,), "quantity": 2}],
    )
    instance, homes, rng = Instance.of(problem), [(0, 0)], np.random.default_rng(0)
    shop = shop_of(instance, homes)
    tour = tour_of(shop, homes, [])
    anneal(shop, _guide(shop, rng), tour, tour.copy(), 1.0, rng)
    _pieces(instance, shop, homes, tour)
