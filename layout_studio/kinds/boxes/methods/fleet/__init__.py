"""All items in the cheapest fleet of containers, made of single loads from the block loader.

The first solution is made load by load (`sequential`, after Belov and Scheithauer). Each round then
makes another: by column generation (`columns`, `pool`) if there are few sorts for the size of the
fleet, and otherwise load by load again. It then repacks a few loads of the best solution.
Nearly all time goes into the loader, whose beam widens in later rounds.
"""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods import blocks
from layout_studio.kinds.boxes.methods.blocks.loader import loadable
from layout_studio.kinds.boxes.methods.fleet import tuning
from layout_studio.kinds.boxes.methods.fleet.columns import Columns
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.sequential import Sequential, Solving
from layout_studio.kinds.boxes.methods.fleet.solution import Solution
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.problem.features import CLEARANCES

HONOURS = CLEARANCES.union(
    {"goal=place_all", "containers.cost"},
    {LOCKS, "zones", "support", "containers.max_mass", "items.max_mass_above"},
)

exercise = blocks.exercise  # It has no kernels but those of the loader.


def suits(instance: Instance) -> bool:
    copies = sum(container.quantity for container in instance.problem.containers)
    return bool(copies and instance.free.any() and loadable(instance))


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    search = _Search(FleetInstance(instance), incumbent, rng)
    yield from search.load_by_load(1)
    most = tuning.MOST_SORTS_FOR_EACH_LOAD * len(search.best.loads)
    if len(search.instance.demand) <= min(most, tuning.MOST_SORTS_IN_A_POOL):
        yield from itertools.islice(search.with_pool(), 0, None, tuning.YIELDS_PER_STEP)
    else:
        yield from search.without_pool()


class _Search:
    def __init__(
        self, instance: FleetInstance, incumbent: Incumbent, rng: np.random.Generator
    ) -> None:
        self.instance, self.incumbent, self.rng = instance, incumbent, rng
        self.sequential = Sequential(instance, rng)
        self.columns: Columns | None = None
        self.best = instance.empty_solution()
        self.rank = instance.rank(self.best)

    def without_pool(self) -> Iterator[None]:
        variety = np.mean([len(load.sorts) for load in self.best.loads] or [1])
        for effort in itertools.cycle(tuning.EFFORTS):
            width = int(np.clip(effort / variety, 1, max(tuning.POOL_WIDTHS)))
            yield from self.load_by_load(width)
            yield from self.repack(width)

    def with_pool(self) -> Iterator[None]:
        self.columns = Columns(self.instance, self.rng)
        self._consider(self.best)
        for width in itertools.cycle(tuning.POOL_WIDTHS):
            yield from self.from_pool(self.columns, width)
            yield from self.repack(width)

    def load_by_load(self, width: int) -> Iterator[None]:
        solution = yield from self._finish(self.instance.empty_solution(), width)
        self.sequential.correct_values(solution)

    def from_pool(self, columns: Columns, width: int) -> Iterator[None]:
        yield from columns.generate(self.instance.empty_solution(), tuning.PRICING_ROUNDS, width)
        yield from self._finish((yield from columns.dive(width)), width)
        if len(self.instance.demand) <= tuning.MOST_SORTS_FOR_A_COVER:
            below = np.inf if self.rank.left_out else self.rank.price - self.instance.least_saving
            if solution := columns.cover(below):
                yield from self._finish(solution, width)

    def repack(self, width: int) -> Iterator[None]:
        for _ in range(tuning.REPACKINGS):
            solution = yield from self.sequential.repacked(self.best, width)
            if solution is not self.best:
                self._consider(solution)

    def _finish(self, start: Solution, width: int) -> Solving:
        solution = yield from self.sequential.completed(start, width)
        self._consider(solution)
        yield
        return solution

    def _consider(self, solution: Solution) -> None:
        instance, loads = self.instance, solution.loads
        if self.columns:
            for load in loads:
                self.columns.pool.add(load)
        if (rank := instance.rank(solution)) <= self.rank:
            self.best, self.rank = solution, rank
            if not solution.waiting.any():
                self.incumbent.note(instance.cost(loads), partial(instance.pieces, loads))
