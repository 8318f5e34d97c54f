"""One load after another, each the most valuable for its price, with corrected values.

The correction is that of Belov and Scheithauer: a sort that ends up in wasteful loads gains value,
and so is loaded earlier the next time, while there is still a choice of pieces to go with it.
"""

import math
from collections.abc import Generator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.solution import Load, Solution
from layout_studio.kinds.boxes.methods.fleet.tuning import LEFT_OUT_MARKUP, MOST_MARKUP

Solving = Generator[None, None, Solution]


def completed(
    instance: FleetInstance, start: Solution, values: Floats, width: int, rng: np.random.Generator
) -> Solving:
    """The solution with its waiting pieces loaded, as far as the spare vehicles take them."""
    solution, endings = start.copy(), []
    while solution.waiting.any() and (
        loads := (yield from _best_loads(instance, solution, values, width, rng))
    ):
        best = max(loads, key=lambda load: load.worth(values) / instance.prices[load.vehicle])
        for load in loads:
            if load is not best and len(load.pieces) == solution.waiting.sum():
                endings.append(solution.copy())
                endings[-1].add(load)
        solution.add(best, solution.repeats(best))
    return min([solution, *endings], key=instance.rank) if endings else solution


def _best_loads(
    instance: FleetInstance,
    solution: Solution,
    values: Floats,
    width: int,
    rng: np.random.Generator,
) -> Generator[None, None, list[Load]]:
    """A load for each vehicle that could give the most for its price, or take all that waits."""
    spare = np.flatnonzero(solution.spare).tolist()
    bounds = dict.fromkeys(spare, math.inf)
    if len(spare) > 1:
        bounds = {
            at: value_bound(instance, at, solution.waiting, values) / instance.prices[at]
            for at in spare
        }
    loads, best = [], 0.0
    for at in sorted(spare, key=lambda at: -bounds[at]):
        if bounds[at] > best or instance.volume_shares[at] @ solution.waiting <= 1:
            load = yield from instance.load(at, solution.waiting, values, width, rng)
            if load.pieces:
                loads.append(load)
                best = max(best, load.worth(values) / instance.prices[at])
    return loads


def value_bound(instance: FleetInstance, vehicle: int, counts: Ints, values: Floats) -> float:
    """No load is worth more: the fractional knapsack bound, by volume and by mass."""
    sorts = np.flatnonzero(counts * instance.fits[vehicle])
    most = math.inf
    for table in (instance.volume_shares, instance.mass_shares):
        shares = table[vehicle, sorts] + 1e-12
        order = np.argsort(-values[sorts] / shares)
        taken, worth = (
            np.append(0, (a * counts[sorts])[order].cumsum()) for a in (shares, values[sorts])
        )
        most = min(most, float(np.interp(1, taken, worth)))
    return most


def first_values(instance: FleetInstance, rng: np.random.Generator) -> Floats:
    """Large pieces are worth more than their ideal price, since small ones fill gaps later."""
    values: Floats = instance.ideal_prices * (
        instance.ideal_prices / instance.ideal_prices.max()
    ) ** rng.uniform(0.02, 0.25)
    return values


def corrected(
    instance: FleetInstance, values: Floats, solution: Solution, rng: np.random.Generator
) -> Floats:
    """Each sort's value moves towards its part of the price of the vehicles that it was in."""
    paid = LEFT_OUT_MARKUP * solution.waiting * values
    for load in solution.loads:
        markup = min(instance.prices[load.vehicle] / load.worth(values), MOST_MARKUP)
        paid[load.sorts] += markup * load.counts * values[load.sorts]
    moved: Floats = values + rng.uniform(0.1, 0.5) * (paid / instance.demand.clip(1) - values)
    return np.clip(moved, instance.ideal_prices / 100, 100)
