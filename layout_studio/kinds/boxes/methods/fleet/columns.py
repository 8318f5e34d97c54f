"""Column generation: the pool's values say which loads to look for, and diving makes a plan."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.fleet.depot import Depot
from layout_studio.kinds.boxes.methods.fleet.patterns import Mix, Pool
from layout_studio.kinds.boxes.methods.fleet.plan import Plan
from layout_studio.kinds.boxes.methods.fleet.sequential import Planning, most_worth
from layout_studio.kinds.boxes.methods.fleet.trimming import add_trimmed

_SAMPLE = 10, 24  # The least and the most sorts.


class Columns:
    def __init__(self, depot: Depot, rng: np.random.Generator) -> None:
        self.depot, self.rng, self.pool = depot, rng, Pool(depot)

    def generate(self, plan: Plan, rounds: int, width: int) -> Iterator[None]:
        """Look for loads that would make what waits in the plan cheaper."""
        depot = self.depot
        for _ in range(rounds):
            mix = self.pool.mix(plan)
            yield
            for vehicle in self._promising(plan, mix):
                values = self._values(plan, mix, vehicle)
                load = yield from depot.load(vehicle, plan.waiting, values, width, self.rng)
                self.pool.add(load)

    def _promising(self, plan: Plan, mix: Mix) -> list[int]:
        """The vehicles to try, with repeats. Those that the mix uses come up most."""
        depot, spare = self.depot, np.flatnonzero(plan.spare)
        hopes = np.array([most_worth(depot, at, plan.waiting, mix.values) for at in spare.tolist()])
        homes = [self.pool.loads[at].vehicle for at in np.flatnonzero(mix.uses > 1e-6)]
        in_mix = np.bincount(homes, minlength=len(plan.spare))[spare]
        weights = (1 + in_mix) * (hopes > mix.hurdles[spare])
        if not weights.any():
            return []
        tries = 2 + np.count_nonzero(plan.waiting) // 8
        return list(self.rng.choice(spare, tries, p=weights / weights.sum()).tolist())

    def _values(self, plan: Plan, mix: Mix, vehicle: int) -> Floats:
        """The mix's values, shaken so that each try finds another load.

        Only a sample of the sorts gets any: a beam among few sorts finds far better loads.
        """
        depot, rng = self.depot, self.rng
        noise = rng.lognormal(0, 0.3 * rng.random() ** 2, len(mix.values))
        values: Floats = (mix.values + 0.03 * depot.bulk) * noise
        chances = values * np.sqrt(plan.waiting) * depot.fits[vehicle]
        drawn = np.argsort(-chances / rng.exponential(size=len(chances)))
        values[drawn[int(rng.uniform(*_SAMPLE)) :]] = 0
        return values

    def dive(self, width: int) -> Planning:
        """Take the loads that the mix uses most, and look for new ones for the rest, by turns."""
        plan = self.depot.empty_plan()
        while plan.waiting.any():
            uses, before = self.pool.mix(plan).uses, len(plan.loads)
            if not (uses > 1e-6).any():
                break
            times = (uses + 1e-6).astype(int)
            if not times.any():
                times[(uses * self.rng.uniform(0.7, 1, len(uses))).argmax()] = 1
            for at in np.flatnonzero(times):
                add_trimmed(self.depot.instance, plan, self.pool.loads[at], int(times[at]))
            if len(plan.loads) == before:
                break
            yield from self.generate(plan, 1, width)
        return plan

    def cover(self, below: float) -> Plan | None:
        """A plan from the integer program, in which some pieces may still wait."""
        plan = self.depot.empty_plan()
        for load, times in self.pool.whole_mix(plan, below):
            add_trimmed(self.depot.instance, plan, load, times)
        return plan if plan.loads else None
