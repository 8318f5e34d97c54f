"""The general search, for a line with zones, locks or uneven gaps.

Packing gives a valid sequence, and a short anneal a good one. Short lines then go to parallel
tempering: hot walks keep finding new ways to share out the items among the blocks, and the good
ones sink to the cold rungs to be refined. Long lines are annealed in rounds of growing length.
"""

import itertools
from collections.abc import Generator, Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.search import tuning
from layout_studio.kinds.line.methods.search.packing import Bins, best_fit, longest_first, pack
from layout_studio.kinds.line.methods.search.spacing import State
from layout_studio.kinds.line.methods.search.walk import Ladder, Work, sweep
from layout_studio.kinds.line.methods.search.worker import Worker
from layout_studio.solving.record import Record


class Annealer:
    """Its generators yield after each step."""

    def __init__(self, worker: Worker, start: Ints) -> None:
        self.worker, self.line, self.start, self.packed = worker, worker.encoding, start, start
        self.n = n = len(worker.instance)
        links, blocks = worker.instance.links, self.line.blocks
        self.rate = float(links.values[links.one < n].sum()) / n or 1.0
        self.temperature_unit = self.rate * float(worker.instance.lengths.mean())
        self.work = Work(State.of(start, blocks), State.of(start, blocks), worker.scratch)
        work = tuning.UNEVEN_WALK_WORK if self.line.gaps.uneven else tuning.WALK_WORK
        fewest = 200 if n <= tuning.MOST_REPAIRED else 30
        self.moves_per_step = max(fewest, work // (len(start) + 40))

    def steps(self) -> Iterator[None]:
        yield from self._pack()
        first = self.start if self.n <= tuning.MOST_REPAIRED else self.packed
        yield from self._cool(first, 2 * tuning.COLD, tuning.QUENCH_MOVES * self.n)
        rounds = _round_lengths(self.n)
        yield from self._anneal(next(rounds))
        for moves in rounds:
            yield from self._pack()
            yield from self._temper() if self.n <= tuning.MOST_TEMPERED else self._anneal(moves)

    def _pack(self) -> Iterator[None]:
        """Look for any valid sequence, unless one is known."""
        worker, instance = self.worker, self.worker.instance
        if worker.record.best is not None or worker.offer(self.packed):
            return
        if (yield from self._trade(self.line.homes_in(self.start), tuning.PACKING_STEPS)):
            return
        centers, homes, _ = best_fit(instance, self.line, longest_first(instance), worker.run)
        if worker.offer(fitted := self.line.sequence_at(centers)):
            self.packed = fitted
        elif self.n > tuning.MOST_REPAIRED:
            yield from self._trade(homes, self.n // 4)

    def _trade(self, homes: Ints, steps: int) -> Generator[None, None, bool]:
        """Go on packing from `homes`, and return whether that gave a valid sequence."""
        for _ in range(steps):
            if pack(Bins.of(self.line, homes), self.line.blocks.tolerance, self.worker.seed()):
                self.packed = self.line.with_homes(self.start, homes)
                return self.worker.offer(self.packed)
            yield
        return False

    def _anneal(self, moves: int) -> Iterator[None]:
        """A hot round looks for a new arrangement, and warm ones refine the best so far."""
        for temperature in (tuning.HOT, *tuning.WARM):
            best = self.worker.record.best
            length = moves if temperature == tuning.HOT else moves // tuning.WARM_SHARE
            yield from self._cool(self.packed if best is None else best, temperature, length)

    def _cool(self, start: Ints, temperature: float, moves: int) -> Iterator[None]:
        """Anneal down from a temperature, for four steps at least."""
        ladder = self._ladder([start])
        for level in np.geomspace([temperature], tuning.COLD, max(4, moves // self.moves_per_step)):
            self._sweep(ladder, level, self.moves_per_step, 1)
            yield
        # With uneven gaps, the walk's positions for an order are not always the best.
        if self.line.gaps.uneven and self.n <= tuning.MOST_POLISHED:
            self.worker.flush()
            self.worker.offer(ladder.best, polish=True)

    def _temper(self) -> Iterator[None]:
        """Run a fresh ladder until it goes stale. After each stage, cool a copy of a good walk."""
        n, line = self.n, self.line
        orders = (self.worker.rng.permutation(n) for _ in tuning.LADDER)
        ladder = self._ladder([line.sequence_at(line.spread(order)) for order in orders])
        moves = min(tuning.MOVES_PER_RUNG * n, self.moves_per_step // 4)
        sweeps = max(1, self.moves_per_step // (moves * len(tuning.LADDER)))
        stale = 0
        while stale < tuning.STALE_STAGES * n:
            before = ladder.best_cost[0]
            for _ in range(max(1, tuning.SWEEPS_PER_STAGE // sweeps)):
                self._sweep(ladder, tuning.LADDER, moves, sweeps)
                yield
            improved = Record(before).beaten_by(ladder.best_cost[0])
            stale = 0 if improved else stale + 1
            coldest = ladder.orders[ladder.walks[-1]]
            yield from self._cool(ladder.best if improved else coldest, tuning.LADDER[-1], moves=0)

    def _ladder(self, orders: list[Ints]) -> Ladder:
        penalties = np.full((len(orders), len(self.line.blocks.rooms)), self.rate)
        walks, best = np.arange(len(orders)), orders[0].copy()
        return Ladder(np.array(orders), penalties, walks, self.rate, best, np.array([np.inf]))

    def _sweep(self, ladder: Ladder, levels: Floats, moves: int, sweeps: int) -> None:
        temperatures = self.temperature_unit * levels
        sweep(self.line, ladder, self.work, temperatures, moves, sweeps, self.worker.seed())
        self.worker.note(ladder.best_cost[0], ladder.best)


def _round_lengths(n: int) -> Iterator[int]:
    """Long rounds end best; a few short ones come first, for runs that are cut short."""
    lengths = [tuning.LONGEST_ROUND * n * n]
    while lengths[-1] > tuning.SHORTEST_ROUND * n:
        lengths.append(lengths[-1] // tuning.ROUND_GROWTH)
    return itertools.chain(reversed(lengths), itertools.repeat(lengths[0]))
