"""One load after another, each the most valuable for its price, with corrected values.

The correction is that of Belov and Scheithauer: a sort that ends up in wasteful loads gains value,
and so is loaded earlier the next time, while there is still a choice of pieces to go with it.
"""

import math
from collections.abc import Generator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.fleet import tuning
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.solution import Load, Solution

Solving = Generator[None, None, Solution]


class Sequential:
    def __init__(self, instance: FleetInstance, rng: np.random.Generator) -> None:
        """Large pieces start with more than their ideal price, since small ones fill gaps later."""
        self.instance, self.rng, prices = instance, rng, instance.ideal_prices
        self.values = prices * (prices / prices.max()) ** rng.uniform(*tuning.SIZE_EXPONENTS)

    def completed(self, start: Solution, width: int, noise: Floats | float = 1.0) -> Solving:
        """The solution with its waiting pieces loaded, as far as the spare vehicles take them."""
        solution, endings, values = start.copy(), [], self.values * noise
        while solution.waiting.any():
            if not (loads := (yield from self._best_loads(solution, values, width))):
                break
            best = max(loads, key=lambda load: self._value_for_price(load, values))
            for load in loads:
                if load is not best and len(load.pieces) == solution.waiting.sum():
                    endings.append(solution.copy())
                    endings[-1].add(load)
            solution.add(best, solution.repeats(best))
        return min([solution, *endings], key=self.instance.rank) if endings else solution

    def correct_values(self, solution: Solution) -> None:
        """Each sort's value moves towards its part of the price of the vehicles that it was in."""
        instance, values = self.instance, self.values
        paid = tuning.LEFT_OUT_MARKUP * solution.waiting * values
        for load in solution.loads:
            markup = min(1 / self._value_for_price(load, values), tuning.MOST_MARKUP)
            paid[load.sorts] += markup * load.counts * values[load.sorts]
        change = self.rng.uniform(*tuning.CORRECTIONS) * (paid / instance.demand.clip(1) - values)
        self.values = np.clip(values + change, instance.ideal_prices / 100, 100)

    def repacked(self, solution: Solution, width: int) -> Solving:
        """With one poor load and some others made anew, unless that is worse."""
        instance, rng, rest = self.instance, self.rng, solution.copy()
        fills = [self._value_for_price(load, instance.ideal_prices) for load in solution.loads]
        poorest_first = np.argsort(fills)
        draws = rng.random(1 + rng.integers(1, tuning.MOST_PARTNERS + 1)) ** 2
        draws[0] *= rng.random() < 0.3
        positions = {int(poorest_first[int(draw * len(fills))]) for draw in draws if fills}
        old = [rest.take(at) for at in sorted(positions, reverse=True)]
        noise = rng.lognormal(0, 0.3 * rng.random() ** 2, len(self.values))
        new = yield from self.completed(Solution([], rest.waiting, rest.spare), width, noise)
        if instance.rank(new) > instance.rank(Solution(old, solution.waiting, solution.spare)):
            return solution
        return Solution(rest.loads + new.loads, new.waiting, new.spare)

    def _best_loads(
        self, solution: Solution, values: Floats, width: int
    ) -> Generator[None, None, list[Load]]:
        """A load for each vehicle that could give the most for its price, or take all the rest."""
        instance, waiting, spare = self.instance, solution.waiting, np.flatnonzero(solution.spare)
        bounds = np.full(len(spare), math.inf)
        if len(spare) > 1:
            bounds = instance.value_bounds(spare, waiting, values) / instance.prices[spare]
        loads, best = [], 0.0
        for at in np.argsort(-bounds, kind="stable"):
            if bounds[at] > best or instance.volume_shares[spare[at]] @ waiting <= 1:
                load = yield from instance.load(int(spare[at]), waiting, values, width, self.rng)
                if load.pieces:
                    loads.append(load)
                    best = max(best, self._value_for_price(load, values))
        return loads

    def _value_for_price(self, load: Load, values: Floats) -> float:
        return float(load.worth(values) / self.instance.prices[load.vehicle])
