"""One thread's search: rounds of annealing, each longer than the last.

A round anneals the large discs while they are soft, puts the small ones into the vacancies, hops
on with all of them under less pressure, and then lets the pressure fall to make them hard.
"""

import math
from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout
from layout_studio.kinds.racks.methods.discs import tuning
from layout_studio.kinds.racks.methods.discs.energy import Discs, discs_of, least_apart, settle
from layout_studio.kinds.racks.methods.discs.hopping import hop, insert
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.phi.model import Balance
from layout_studio.solving.run import Run


class Annealer:
    """A step is one hop. Discs are grown by half the clearance, and sorted by falling radius."""

    def __init__(self, instance: Instance, run: Run, thread: int):
        self._instance, self._run, self._rng = instance, run, run.rng(thread)
        self._count, self._racks = len(instance), np.zeros(len(instance), np.int64)
        radii = instance.reaches + instance.problem.clearance / 2
        self._items = np.argsort(-radii, kind="stable")
        self._unit = math.sqrt(np.mean(radii**2))
        self._radii, self._masses = radii[self._items] / self._unit, instance.masses[self._items]
        self._large, self._all = self._largest(self._count_large()), self._largest(self._count)
        self._radius = math.sqrt(self._count / tuning.DENSITY)

    def search(self, start: Layout) -> None:
        state = self._state_of(start)
        self._settle(state, tuning.FINISHING.pressure)
        self._harden(state.copy())
        for hops, seconds in self._rounds():
            large = np.append(state[: 2 * len(self._large.radii)], state[-1])
            state = self._filled(self._anneal(self._large, large, tuning.SHAPING, hops, seconds))
            state = self._anneal(self._all, state, tuning.FINISHING, hops, seconds)
            self._harden(state)

    def _largest(self, count: int) -> Discs:
        shares = self._masses[:count] / self._masses[:count].sum()
        balance = Balance(shares, self._instance.target / self._unit, 1 / float(shares @ shares))
        tolerance = self._instance.plan_tolerance(self._racks) / self._unit
        return discs_of(self._radii[:count], balance, tolerance)

    def _count_large(self) -> int:
        """How many discs shape a packing. The rest are expected to fit into its vacancies."""
        balanced = self._instance.problem.offset_limit is not None
        large = self._radii > tuning.SMALL_RADIUS
        for amount in [self._radii**2, self._masses] if balanced else [self._radii**2]:
            large |= np.cumsum(amount[::-1])[::-1] > tuning.SMALL_SHARE * amount.sum()
        return int(large.sum())

    def _state_of(self, layout: Layout) -> Floats:
        """Missing discs go anywhere, and a nudge parts those that coincide."""
        racks, poses = self._instance.read(layout.placements)
        centers, missing = poses[self._items, :2] / self._unit, racks[self._items] < 0
        state = np.append(centers, (np.hypot(*centers.T) + self._radii).max())
        anywhere = self._rng.uniform(-0.7, 0.7, 2 * missing.sum()) * self._radius
        state[:-1][missing.repeat(2)] = anywhere
        return state + self._rng.normal(0, 1e-6, len(state))

    def _rounds(self) -> Iterator[tuple[float, float]]:
        """The hops and seconds of each round. The last is stretched to the end of the budget."""
        run, hops = self._run, tuning.FIRST_HOPS_PER_DISC * self._count
        left = math.inf if run.options.steps is None else run.options.steps
        seconds_per_hop = 0.0
        while left > 0 and not run.over:
            began = run.remaining
            seconds = 0.97 * began if run.options.steps is None else math.inf  # The rest hardens.
            if left < tuning.GROWTH * hops:
                hops = left
            if seconds < tuning.GROWTH * hops * seconds_per_hop:
                yield math.inf, seconds
            else:
                yield hops, seconds
                seconds_per_hop = (began - run.remaining) / hops if math.isfinite(seconds) else 0.0
            left -= hops
            hops = min(tuning.GROWTH * hops, tuning.MOST_HOPS_PER_PAIR * self._count**2)

    def _anneal(
        self, discs: Discs, state: Floats, phase: tuning.Phase, hops: float, seconds: float
    ) -> Floats:
        run, best, trial = self._run, state.copy(), state.copy()
        pressure = phase.pressure * self._radius
        cooling = phase.last_temperature / phase.first_temperature
        hottest = phase.first_temperature * pressure * self._radius
        # Short enough for a stop to be seen, and for the temperature to fall in several stages.
        batch = math.ceil(min(2e4 / self._count**1.5, 200, phase.share * hops / 8))
        began, done, progress = run.clock.elapsed, 0, 0.0
        while progress < 1:
            run.checkpoint()
            temperature = hottest * cooling**progress
            hop(discs, state, best, trial, pressure, temperature, batch, self._seed())
            done += batch
            progress = max(done / hops, (run.clock.elapsed - began) / (seconds + 1e-9))
            progress /= phase.share
        return best

    def _filled(self, large: Floats) -> Floats:
        state = np.append(np.pad(large[:-1], (0, 2 * self._count + 1 - len(large))), large[-1])
        for disc in range(len(self._large.radii), self._count):
            self._run.checkpoint()
            insert(self._radii, state, disc, self._seed())
        return state

    def _harden(self, state: Floats) -> None:
        """Lower the pressure, spread the discs until the last overlap is gone, and offer them."""
        for pressure in tuning.HARDENING:
            self._settle(state, pressure)
        if not (np.isfinite(state).all() and (apart := least_apart(self._radii, state))):
            return
        instance, poses = self._instance, np.zeros((self._count, 3))
        spread = self._unit / (apart if self._count > 1 else 1)
        poses[self._items, :2] = state[:-1].reshape(-1, 2) * spread
        instance.shift_into_balance(self._racks, poses)
        radius = (np.hypot(*poses[:, :2].T) + instance.reaches).max()
        if self._run.improves(radius + instance.problem.wall_clearance):
            self._run.offer(instance.placements(self._racks, poses))

    def _settle(self, state: Floats, pressure: float) -> None:
        """In slices where there are many discs, so that a stop is seen."""
        length = min(tuning.HARDENING_ITERATIONS, max(50, 500_000 // self._count))
        pressure, energy = pressure * self._radius, math.inf
        for _ in range(tuning.HARDENING_ITERATIONS // length):
            if self._run.over:
                return
            earlier, energy = energy, settle(self._all, state, pressure, math.inf, length)
            if earlier - energy < tuning.LEAST_GAIN * pressure**2:
                return

    def _seed(self) -> int:
        return int(self._rng.integers(2**31))
