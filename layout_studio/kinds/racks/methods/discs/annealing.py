"""One thread's search: rounds of annealing, each longer than the last.

A round anneals the large discs while they are soft, puts the small ones into the vacancies, hops
on with all of them under less pressure, and then lets the pressure fall to make them hard.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.discs.descent import settle
from layout_studio.kinds.racks.methods.discs.hopping import hop, insert
from layout_studio.kinds.racks.methods.discs.squeeze import Discs
from layout_studio.kinds.racks.methods.discs.table import Table
from layout_studio.solving.run import Run


@dataclass(frozen=True)
class Phase:
    """Pressure is per unit of radius; heats are shares of the radius that a hop may well lose."""

    share: float
    pressure: float
    first_heat: float
    last_heat: float


SHAPING = Phase(0.85, 0.12, 1e-3, 1.5e-4)
FINISHING = Phase(0.15, 0.02, 3e-4, 5e-5)
HARDENING = 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8
GROWTH = 4
MOST_HOPS_PER_PAIR = 200  # Beyond this, another round does more than a longer one.


class Annealer:
    """A step is one hop."""

    def __init__(self, table: Table, run: Run, thread: int):
        self._table, self._run = table, run
        self._random = run.rng(thread)
        self._count = len(table.radii)
        self._large, self._all = table.discs(table.large), table.discs(self._count)
        self._radius = math.sqrt(self._count / 0.83)  # Of a dense packing.

    def search(self, start: Floats) -> None:
        state = self._repaired(start)
        self._harden(state.copy())
        for hops, seconds in self._rounds():
            large = np.append(state[: 2 * len(self._large.radii)], state[-1])
            state = self._filled(self._anneal(self._large, large, SHAPING, hops, seconds))
            state = self._anneal(self._all, state, FINISHING, hops, seconds)
            self._harden(state)

    def _rounds(self) -> Iterator[tuple[float, float]]:
        """The hops and seconds of each round. The last is stretched to the end of the budget."""
        run, hops = self._run, 10.0 * self._count
        left = math.inf if run.options.steps is None else run.options.steps
        pace = 0.0
        while left > 0 and not run.over:
            began = run.remaining
            seconds = 0.97 * began if run.options.steps is None else math.inf
            if left < GROWTH * hops:
                hops = left
            if seconds < GROWTH * hops * pace:
                yield math.inf, seconds
            else:
                yield hops, seconds
                pace = (began - run.remaining) / hops if math.isfinite(seconds) else 0.0
            left -= hops
            hops = min(GROWTH * hops, MOST_HOPS_PER_PAIR * self._count**2)

    def _anneal(
        self, discs: Discs, state: Floats, phase: Phase, hops: float, seconds: float
    ) -> Floats:
        run, best = self._run, state.copy()
        pressure = phase.pressure * self._radius
        batch = math.ceil(min(2e4 / self._count**1.5, 200, phase.share * hops / 8))
        began, done, progress = run.clock.elapsed, 0, 0.0
        while progress < 1:
            run.checkpoint()
            heat = phase.first_heat * (phase.last_heat / phase.first_heat) ** progress
            hop(discs, state, best, pressure, heat * pressure * self._radius, batch, self._seed())
            done += batch
            progress = max(done / hops, (run.clock.elapsed - began) / (seconds + 1e-9))
            progress /= phase.share
        return best

    def _repaired(self, start: Floats) -> Floats:
        """Missing discs go anywhere, and a nudge parts those that coincide."""
        state = start + self._random.normal(0, 1e-6, len(start))
        missing = np.isnan(state)
        state[missing] = self._random.uniform(-0.7, 0.7, missing.sum()) * self._radius
        self._settle(state, FINISHING.pressure, 1000)
        return state

    def _filled(self, large: Floats) -> Floats:
        state = np.append(np.pad(large[:-1], (0, 2 * self._count + 1 - len(large))), large[-1])
        for disc in range(len(self._large.radii), self._count):
            self._run.checkpoint()
            insert(self._table.radii, state, disc, self._seed())
        return state

    def _harden(self, state: Floats) -> None:
        for pressure in HARDENING:
            self._settle(state, pressure, 2000)
        self._table.offer(self._run, state)

    def _settle(self, state: Floats, pressure: float, iterations: int) -> None:
        """In slices where there are many discs, so that a stop is seen."""
        length, value = min(iterations, max(50, 500_000 // self._count)), math.inf
        pressure *= self._radius
        for _ in range(iterations // length):
            if self._run.over:
                return
            earlier, value = value, settle(self._all, state, pressure, math.inf, length)
            if earlier - value < 1e-6 * pressure**2:
                return

    def _seed(self) -> int:
        return int(self._random.integers(2**31))
