"""All items in the cheapest fleet of containers, made of single loads from the block loader.

The first plan is made load by load. Each round then makes another, from a pool of loads if there
are few sorts for the size of the fleet and otherwise load by load again, and repacks parts of the
best plan. Later rounds search harder for each load.
"""

import itertools
from collections.abc import Iterator
from functools import partial

import numpy as np

from layout_studio.core.features import LOCKS
from layout_studio.kinds.boxes.methods import blocks
from layout_studio.kinds.boxes.methods.blocks.loader import loadable
from layout_studio.kinds.boxes.methods.fleet.columns import Columns
from layout_studio.kinds.boxes.methods.fleet.depot import Depot
from layout_studio.kinds.boxes.methods.fleet.emptying import repacked
from layout_studio.kinds.boxes.methods.fleet.plan import Plan
from layout_studio.kinds.boxes.methods.fleet.sequential import completed, corrected, first_values
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import BASIC_FEATURES, Instance
from layout_studio.kinds.boxes.problem.features import CLEARANCES

MOST_SORTS_IN_A_POOL = 300
MOST_SORTS_FOR_EACH_LOAD = 4
MOST_SORTS_FOR_A_COVER = 30
# Without a pool, the width of a beam times the number of sorts in a load.
EFFORTS = 30, 30, 60, 60, 100, 100, 150, 60, 250, 100, 400, 100, 800
POOL_WIDTHS = 3, 4, 4, 6, 4, 8, 4, 12, 4, 24
PRICING_ROUNDS = 12
REPACKINGS = 12
SLICES_IN_A_STEP = 8  # Among few sorts, the loader yields very often.

HONOURS = (
    BASIC_FEATURES
    | CLEARANCES
    | {
        LOCKS,
        "goal=place_all",
        "support",
        "zones",
        "containers.cost",
        "containers.max_mass",
        "items.max_mass_above",
    }
)

exercise = blocks.exercise  # It has no kernels but those of the loader.


def suits(instance: Instance) -> bool:
    problem = instance.problem
    only_containers_cost = not (
        instance.ties or instance.extent_rates.any() or instance.position_rates.any()
    )
    up = problem.up_axis if problem.support else None
    locks_need_support = up is not None and any(one.corner[up] > 0 for one in instance.locked)
    return (
        problem.goal == "place_all"
        and only_containers_cost
        and problem.containers_used is None
        and bool(instance.free.any())
        and any(container.quantity for container in problem.containers)
        and loadable(instance)
        and not locks_need_support
    )


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    search = _Search(Depot(instance), incumbent, rng)
    yield from search.load_by_load(1)
    sorts = len(search.depot.demand)
    pooled = sorts <= min(MOST_SORTS_IN_A_POOL, MOST_SORTS_FOR_EACH_LOAD * len(search.best.loads))
    if pooled:
        yield from itertools.islice(search.with_pool(), 0, None, SLICES_IN_A_STEP)
    else:
        yield from search.without_pool()


class _Search:
    def __init__(self, depot: Depot, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.depot, self.incumbent, self.rng = depot, incumbent, rng
        self.values = first_values(depot, rng)
        self.columns: Columns | None = None
        self.best = depot.empty_plan()
        self.merit = depot.merit(self.best)

    def without_pool(self) -> Iterator[None]:
        variety = np.mean([len(load.sorts) for load in self.best.loads] or [1])
        for effort in itertools.cycle(EFFORTS):
            width = int(np.clip(effort / variety, 1, max(POOL_WIDTHS)))
            yield from self.load_by_load(width)
            yield from self.repack(width)

    def with_pool(self) -> Iterator[None]:
        self.columns = Columns(self.depot, self.rng)
        self._consider(self.best)
        for width in itertools.cycle(POOL_WIDTHS):
            yield from self.from_pool(self.columns, width)
            yield from self.repack(width)

    def load_by_load(self, width: int) -> Iterator[None]:
        depot = self.depot
        plan = yield from completed(depot, depot.empty_plan(), self.values, width, self.rng)
        self.values = corrected(depot, self.values, plan, self.rng)
        self._consider(plan)
        yield

    def from_pool(self, columns: Columns, width: int) -> Iterator[None]:
        yield from columns.generate(self.depot.empty_plan(), PRICING_ROUNDS, width)
        yield from self._finish((yield from columns.dive(width)), width)
        if len(self.depot.demand) <= MOST_SORTS_FOR_A_COVER:
            below = np.inf if self.merit.left_out else self.merit.price - self.depot.least_saving
            if plan := columns.cover(below):
                yield from self._finish(plan, width)

    def repack(self, width: int) -> Iterator[None]:
        for _ in range(REPACKINGS):
            plan = yield from repacked(self.depot, self.best, self.values, width, self.rng)
            if plan is not self.best:
                self._consider(plan)

    def _finish(self, plan: Plan, width: int) -> Iterator[None]:
        self._consider((yield from completed(self.depot, plan, self.values, width, self.rng)))
        yield

    def _consider(self, plan: Plan) -> None:
        depot = self.depot
        if self.columns:
            for load in plan.loads:
                self.columns.pool.add(load)
        if (merit := depot.merit(plan)) <= self.merit:
            self.best, self.merit = plan, merit
            if not plan.waiting.any():
                self.incumbent.note(depot.cost(plan.loads), partial(depot.pieces, plan.loads))
