"""The `search` method: independent searches on all threads, each in rounds that start afresh.

A bare row is only a matter of order, and goes to the memetic search of ordering.py. Zones, locks
or uneven gaps call for the annealing of annealing.py, in rounds of growing length. A step is one
call of a kernel, a few milliseconds of work.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.fixed_order import best_centers
from layout_studio.kinds.line.instance import Instance
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.kinds.line.search.annealing import anneal
from layout_studio.kinds.line.search.ordering import Ints, breed, descend, measure_leans
from layout_studio.kinds.line.search.spacing import EXCESS, place
from layout_studio.kinds.line.search.track import Track, sequence_at, spread, track_of
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run

POPULATION = 40
STALE_CHILDREN = 1500  # A population is replaced after so many children without a better one.
PATIENCE = 40  # Steps per item without a better layout, after which an unlimited search ends.
HOT, WARM, COLD = 1.5, (0.4, 0.3, 0.2, 0.15), 0.025  # In units of a typical move's cost.
LONGEST_ROUND = 5000  # Moves per pair of items.


def solve(problem: LineProblem, run: Run) -> None:
    improve(Instance.of(problem, run.locked), run, threads=run.options.threads)


def improve(
    instance: Instance, run: Run, *, threads: int, until: Callable[[], bool] = lambda: False
) -> None:
    """Offer a first layout, then better ones until the run is over, `until()`, or out of steps."""
    if run.options.start:
        _offer_start(instance, run)
    if not len(instance):
        run.offer(instance.placements(np.empty(0)))
        return
    track = track_of(instance)
    start = _first_sequence(instance, track, run)
    searches = [_Search(instance, track, run, number) for number in range(threads)]
    searches[0].offer(start)
    side_by_side(run, [partial(search.work, start, until) for search in searches])


def _offer_start(instance: Instance, run: Run) -> None:
    centers = _start_centers(instance, run)
    if not np.isnan(centers).any():
        run.offer(instance.placements(centers))


def _start_centers(instance: Instance, run: Run) -> Floats:
    """NaN for the items that the start lacks."""
    placements = run.options.start.placements if run.options.start else ()
    known = {one.item: one.center[0] for one in placements}
    return np.array([known.get(name, math.nan) for name in instance.names], dtype=np.float64)


def _first_sequence(instance: Instance, track: Track, run: Run) -> Ints:
    order = np.arange(len(instance), dtype=np.int64)
    descend(track.lengths, instance.weights, order)
    centers = _start_centers(instance, run)
    return sequence_at(track, np.where(np.isnan(centers), spread(track, order), centers))


def _round_lengths(n: int) -> Iterator[int]:
    """Long rounds end best; a few short ones come first, for runs that are cut short."""
    lengths = [LONGEST_ROUND * n * n]
    while lengths[-1] > 8000 * n:
        lengths.append(lengths[-1] // 8)
    return itertools.chain(reversed(lengths), itertools.repeat(lengths[0]))


class _Search:
    """One thread's search. Its generators yield after each step."""

    def __init__(self, instance: Instance, track: Track, run: Run, number: int):
        self.instance, self.track, self.run = instance, track, run
        self.dice = np.random.default_rng([run.options.seed % 2**64, number])
        self.best: Ints | None = None
        self.best_cost = math.inf
        self.pending: Ints | None = None
        self.idle = 0

    def work(self, start: Ints, until: Callable[[], bool]) -> None:
        run, n = self.run, len(self.instance)
        bare = len(self.track.blocks) == 1 and not self.track.uneven
        steps = self._evolve(start[1:-1]) if bare else self._anneal_in_rounds(start)
        unlimited = run.options.steps is None and math.isinf(run.options.time_limit)
        offer_every = 1 + n // 10  # Scoring a layout takes longer than a step.
        for step, _ in enumerate(itertools.islice(steps, run.options.steps)):
            self.idle += 1
            if run.over or until() or (unlimited and self.idle > PATIENCE * n):
                break
            if step % offer_every == 0 or run.objective is None:
                self._flush()
        self._flush()

    def offer(self, sequence: Ints) -> None:
        self._offer_centers(self._centers(sequence))

    def _centers(self, sequence: Ints) -> Floats | None:
        """None if the sequence does not fit."""
        track = self.track
        lean, places = np.empty(len(sequence)), np.empty(len(sequence))
        ledger = np.zeros((len(track.blocks), 2))
        measure_leans(track.weights, sequence, lean)
        place(track, sequence, lean, ledger, places)
        fits = ledger[:, EXCESS].max() <= 2 * track.tolerance
        return places[np.argsort(sequence)[: len(self.instance)]] if fits else None

    def _offer_centers(self, centers: Floats | None) -> None:
        if centers is not None and self.run.improves(self.instance.cost(centers)):
            self.run.offer(self.instance.placements(centers))

    def _polish(self, sequence: Ints) -> None:
        """With uneven gaps, only a linear program finds the best positions for an order."""
        self._flush()
        if (centers := self._centers(sequence)) is not None:
            self._offer_centers(best_centers(self.instance, centers, self.run))

    def _note(self, sequence: Ints, cost: float) -> None:
        if cost + 1e-11 * abs(cost) < self.best_cost:
            self.best = self.pending = sequence.copy()
            self.best_cost, self.idle = cost, 0

    def _flush(self) -> None:
        if self.pending is not None:
            self.offer(self.pending)
            self.pending = None

    def _seed(self) -> int:
        return int(self.dice.integers(2**31))

    def _evolve(self, start: Ints) -> Iterator[None]:
        n = len(start)
        children = max(1, 300_000 // (n + 10) ** 2)
        for generation in itertools.count():
            orders = self.dice.permuted(np.tile(start, (POPULATION, 1)), axis=1)
            if generation == 0:
                orders[0] = start
            costs, record, stale = np.full(POPULATION, math.inf), math.inf, 0
            while stale < STALE_CHILDREN:
                lengths, weights = self.track.lengths, self.instance.weights
                breed(lengths, weights, orders, costs, children, self._seed())
                fittest = costs.argmin()
                stale = 0 if costs[fittest] < record else stale + children
                record = costs[fittest]
                self._note(np.concatenate([[n], orders[fittest], [n + 1]]), record)
                yield

    def _anneal_in_rounds(self, start: Ints) -> Iterator[None]:
        """Hot rounds look for a new arrangement, and warm ones refine the best so far."""
        n = len(self.instance)
        yield from self._cool(start, 2 * COLD, 500 * n)
        for moves in _round_lengths(n):
            yield from self._cool(start if self.best is None else self.best, HOT, moves)
            for heat in WARM:
                yield from self._cool(start if self.best is None else self.best, heat, moves // 16)

    def _cool(self, start: Ints, heat: float, moves: int) -> Iterator[None]:
        track, n = self.track, len(self.instance)
        rate = float(track.weights[:n].sum()) / n or 1.0
        typical = rate * float(self.instance.lengths.mean())
        per_step = max(200, (200_000 if track.uneven else 1_500_000) // (len(start) + 40))
        order, best, cost = start.copy(), start.copy(), math.inf
        fines = np.full(len(track.blocks), rate)
        for temperature in typical * np.geomspace(heat, COLD, max(4, moves // per_step)):
            cost = anneal(
                track, order, fines, best, cost, rate / 10, temperature, per_step, self._seed()
            )
            self._note(best, cost)
            yield
        if track.uneven:
            self._polish(best)
