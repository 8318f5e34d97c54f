"""Tries choices of strips, since the best one without passages is seldom the best with them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.strips import tuning
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.fronts import facing_the_floor
from layout_studio.kinds.fair.methods.strips.access.passages import reachable_stands
from layout_studio.kinds.fair.methods.strips.choosing import best_strips
from layout_studio.kinds.fair.methods.strips.placing import numbered
from layout_studio.kinds.fair.methods.strips.spreading import spread
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run

# Capacities are whole numbers, so they are perturbed in these parts of a stand.
_PARTS = 64


def improve(problem: FairProblem, angles: Sequence[float], run: Run) -> None:
    """Offer layouts, at these angles, in which every stand can be reached. Proves nothing."""
    assert problem.access
    passage = problem.access.passage
    searches = []
    for angle in angles:
        searches.append(_Search(problem, angle, run))
        searches[-1].start()
        searches = sorted(searches, key=lambda search: -search.most)[: tuning.ANGLES_KEPT]
    tries = min(tuning.MOST_TRIES, tuning.STANDS_TO_TRY // max(searches[0].most, 1))
    if run.options.steps is not None:
        tries = min(tries, run.options.steps)
    rng = run.rng()
    for step in range(tries):
        searches[step % len(searches)].vary(rng)
    if run.objective is None and not run.last_refusal:
        raise NoLayoutError(
            f"No room was found for a stand beside a passage of {problem.length_text(passage)} "
            "from an entrance. Narrow the passage, move an entrance or turn the rows."
        )


def draft(problem: FairProblem, angle: float, run: Run) -> None:
    """Offer one layout, as soon as possible."""
    _Search(problem, angle, run).draft()


class _Search:
    """The search at one angle. `most` counts the new stands in its best layout."""

    def __init__(self, problem: FairProblem, angle: float, run: Run) -> None:
        run.checkpoint()
        assert problem.access
        problem = problem.replace(aisle=max(problem.aisle, problem.access.passage))
        self.run = run
        self.whole = Instance.of(problem, angle, run.locked)
        run.checkpoint()
        self.floor = Floor.of(problem, self.whole.grid, run.locked, run.checkpoint)
        self.instances: list[Instance] = []
        self.tried: set[tuple[Instance, tuple[Strip, ...]]] = set()
        self.most = -1
        self.best: list[Strip] = []

    def draft(self) -> None:
        instance = facing_the_floor(self.whole, self.floor, avoid_pillars=True)
        strips = spread(instance, best_strips(instance))
        self._offer(next(reachable_stands(instance, strips, self.floor, self.run)))

    def start(self) -> None:
        for avoid_pillars in (True, False):
            self.run.checkpoint()
            instance = facing_the_floor(self.whole, self.floor, avoid_pillars=avoid_pillars)
            if not any(np.array_equal(instance.values, other.values) for other in self.instances):
                self.instances.append(instance)
                strips = best_strips(instance)
                self._try(instance, spread(instance, strips))
                self._try(instance, strips)

    def vary(self, rng: np.random.Generator) -> None:
        instance = self.instances[rng.integers(len(self.instances))]
        strips = best_strips(_perturbed(instance, self.best, rng))
        self._try(
            instance, spread(instance, strips) if rng.random() < tuning.SPREAD_CHANCE else strips
        )

    def _try(self, instance: Instance, strips: list[Strip]) -> None:
        key = instance, tuple(strips)
        if key in self.tried or instance.stands_in(strips) <= self.most:
            return
        self.tried.add(key)
        for stands in reachable_stands(instance, strips, self.floor, self.run):
            if len(stands) > self.most and self._offer(stands):
                self.most, self.best = len(stands), strips

    def _offer(self, stands: Stands) -> bool:
        """Offers the stands if they beat the run's best. False if they are refused."""
        run, count = self.run, len(stands) + len(self.run.locked)
        if not (count and run.improves(count)):
            return True
        return offer(run, numbered(self.whole.problem, stands, run.locked, run.checkpoint))


def _perturbed(instance: Instance, favourites: list[Strip], rng: np.random.Generator) -> Instance:
    """Capacities with a penalty for each row, noise, and a bonus for some of the favourites."""
    grid = instance.grid
    stretch = max(1, int(grid.depth * rng.uniform(*tuning.NOISE_WIDTHS)))
    penalty = rng.uniform(0, tuning.MOST_ROW_PENALTY)
    favourites = favourites if rng.random() < tuning.KEEP_CHANCE else []
    kept = [strip for strip in favourites if rng.random() < tuning.KEEP_CHANCE]
    capacities = {}
    for facing, stands in instance.capacities.items():
        noise = rng.normal(0, tuning.NOISE, grid.columns // stretch + 1).repeat(stretch)
        for column, rows in kept:
            noise[column : column + rows * grid.depth : grid.depth] += 1
        worth = ((stands - penalty + noise[: grid.columns]) * _PARTS).astype(np.int64)
        capacities[facing] = np.where(stands > 0, worth.clip(1), 0)
    return replace(instance, capacities=capacities)
