"""One load after another, each the most valuable for its price, with corrected values.

The correction is that of Belov and Scheithauer: a sort that ends up in wasteful loads gains value,
and so is loaded earlier the next time, while there is still a choice of pieces to go with it.
"""

import math
from collections.abc import Generator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.fleet.depot import Depot
from layout_studio.kinds.boxes.methods.fleet.plan import Load, Plan

Planning = Generator[None, None, Plan]

_MOST_MARKUP = 2.0
_LEFT_OUT_MARKUP = 3.0


def completed(
    depot: Depot, start: Plan, values: Floats, width: int, rng: np.random.Generator
) -> Planning:
    """The plan with its waiting pieces loaded, as far as the spare vehicles take them."""
    plan, endings = start.copy(), []
    while plan.waiting.any() and (loads := (yield from _offers(depot, plan, values, width, rng))):
        best = max(loads, key=lambda load: load.worth(values) / depot.prices[load.vehicle])
        for load in loads:
            if load is not best and len(load.pieces) == plan.waiting.sum():
                endings.append(plan.copy())
                endings[-1].add(load)
        plan.add(best, plan.repeats(best))
    return min([plan, *endings], key=depot.merit) if endings else plan


def _offers(
    depot: Depot, plan: Plan, values: Floats, width: int, rng: np.random.Generator
) -> Generator[None, None, list[Load]]:
    """A load for each vehicle that could be the best buy, or take all that waits."""
    spare = np.flatnonzero(plan.spare).tolist()
    hopes = dict.fromkeys(spare, math.inf)
    if len(spare) > 1:
        hopes = {at: most_worth(depot, at, plan.waiting, values) / depot.prices[at] for at in spare}
    loads, best = [], 0.0
    for at in sorted(spare, key=lambda at: -hopes[at]):
        if hopes[at] > best or depot.volume_shares[at] @ plan.waiting <= 1:
            load = yield from depot.load(at, plan.waiting, values, width, rng)
            if load.pieces:
                loads.append(load)
                best = max(best, load.worth(values) / depot.prices[at])
    return loads


def most_worth(depot: Depot, vehicle: int, counts: Ints, values: Floats) -> float:
    """What a load could be worth if pieces could be poured."""
    sorts = np.flatnonzero(counts * depot.fits[vehicle])
    most = math.inf
    for table in (depot.volume_shares, depot.mass_shares):
        shares = table[vehicle, sorts] + 1e-12
        order = np.argsort(-values[sorts] / shares)
        taken, worth = (
            np.append(0, (a * counts[sorts])[order].cumsum()) for a in (shares, values[sorts])
        )
        most = min(most, float(np.interp(1, taken, worth)))
    return most


def first_values(depot: Depot, rng: np.random.Generator) -> Floats:
    """Large pieces are worth more than their bulk, since small ones fill gaps later."""
    values: Floats = depot.bulk * (depot.bulk / depot.bulk.max()) ** rng.uniform(0.02, 0.25)
    return values


def corrected(depot: Depot, values: Floats, plan: Plan, rng: np.random.Generator) -> Floats:
    """Each piece moves towards its part of the price of the vehicle that it was in."""
    paid = _LEFT_OUT_MARKUP * plan.waiting * values
    for load in plan.loads:
        markup = min(depot.prices[load.vehicle] / load.worth(values), _MOST_MARKUP)
        paid[load.sorts] += markup * load.counts * values[load.sorts]
    moved: Floats = values + rng.uniform(0.1, 0.5) * (paid / depot.demand.clip(1) - values)
    return np.clip(moved, depot.bulk / 100, 100)
