"""Column generation: dual values say which loads to look for, and diving makes a solution."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.pool import Pool, Relaxation
from layout_studio.kinds.boxes.methods.fleet.sequential import Solving
from layout_studio.kinds.boxes.methods.fleet.solution import Solution, add_trimmed
from layout_studio.kinds.boxes.methods.fleet.tuning import PRICING_SORTS


class Columns:
    def __init__(self, instance: FleetInstance, rng: np.random.Generator) -> None:
        self.instance, self.rng, self.pool = instance, rng, Pool(instance)

    def generate(self, solution: Solution, rounds: int, width: int) -> Iterator[None]:
        """Look for loads that would make it cheaper to ship what still waits."""
        instance = self.instance
        for _ in range(rounds):
            relaxed = self.pool.relax(solution)
            yield
            for vehicle in self._promising(solution, relaxed):
                values = self._values(solution, relaxed, vehicle)
                load = yield from instance.load(vehicle, solution.waiting, values, width, self.rng)
                self.pool.add(load)

    def _promising(self, solution: Solution, relaxed: Relaxation) -> list[int]:
        """The vehicles to try, with repeats. Those that the relaxation uses come up most."""
        instance, spare = self.instance, np.flatnonzero(solution.spare)
        bounds = instance.value_bounds(spare, solution.waiting, relaxed.values)
        homes = [self.pool.loads[at].vehicle for at in np.flatnonzero(relaxed.uses > 1e-6)]
        in_use = np.bincount(homes, minlength=len(solution.spare))[spare]
        weights = (1 + in_use) * (bounds > relaxed.break_even[spare])
        if not weights.any():
            return []
        tries = 2 + np.count_nonzero(solution.waiting) // 8
        return list(self.rng.choice(spare, tries, p=weights / weights.sum()).tolist())

    def _values(self, solution: Solution, relaxed: Relaxation, vehicle: int) -> Floats:
        """The dual values, with noise so that each try finds another load.

        Only a sample of the sorts gets any: a beam among few sorts finds far better loads.
        """
        instance, rng = self.instance, self.rng
        noise = rng.lognormal(0, 0.3 * rng.random() ** 2, len(relaxed.values))
        values: Floats = (relaxed.values + 0.03 * instance.ideal_prices) * noise
        chances = values * np.sqrt(solution.waiting) * instance.fits[vehicle]
        drawn = np.argsort(-chances / rng.exponential(size=len(chances)))
        values[drawn[int(rng.uniform(*PRICING_SORTS)) :]] = 0
        return values

    def dive(self, width: int) -> Solving:
        """By turns, take the loads that the relaxation uses most, and seek more for the rest."""
        solution = self.instance.empty_solution()
        while solution.waiting.any():
            uses, before = self.pool.relax(solution).uses, len(solution.loads)
            if not (uses > 1e-6).any():
                break
            times = (uses + 1e-6).astype(int)
            if not times.any():
                times[(uses * self.rng.uniform(0.7, 1, len(uses))).argmax()] = 1
            for at in np.flatnonzero(times):
                add_trimmed(self.instance.merged, solution, self.pool.loads[at], int(times[at]))
            if len(solution.loads) == before:
                break
            yield from self.generate(solution, 1, width)
        return solution

    def cover(self, below: float) -> Solution | None:
        """A solution from the integer program, in which some pieces may still wait."""
        solution = self.instance.empty_solution()
        for load, times in self.pool.integer_solution(solution, below):
            add_trimmed(self.instance.merged, solution, load, times)
        return solution if solution.loads else None
