"""The search for a line with zones, locks or uneven gaps.

Packing gives a valid layout at once, and a short anneal a good one. Short lines then go to parallel
tempering. Long ones cannot afford a whole ladder of walks, and are annealed by a single one, in
rounds of growing length. Heats are temperatures in units of a typical move's cost.
"""

import itertools
import math
from collections.abc import Generator, Iterator

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.line.methods.search.best_fit import best_fit
from layout_studio.kinds.line.methods.search.packing import pack
from layout_studio.kinds.line.methods.search.record import Record
from layout_studio.kinds.line.methods.search.sequence import homes_of, rehoused, sequence_at, spread
from layout_studio.kinds.line.methods.search.tempering import new_ladder, temper

HOT, WARM, COLD = 1.5, (0.4, 0.3, 0.2, 0.15), 0.025
LONGEST_ROUND = 5000  # Moves per pair of items.

MOST_TEMPERED = 60  # Items.
LADDER = np.geomspace(1.0, 0.08, 8)
MOVES_PER_RUNG = 60  # Per item, between trades.
SWEEPS_PER_STAGE = 30
STALE_STAGES = 0.5  # Per item: a ladder is replaced after so many without a better sequence.

TRADES_PER_STEP = 4000
PACKING_STEPS = 12
MOST_REPAIRED = 1000  # Items. With more, a walk is too slow to make an overfull sequence fit.


class Annealer:
    """Its generators yield after each step."""

    def __init__(self, record: Record, start: Ints, rng: np.random.Generator) -> None:
        self.record, self.track, self.start, self.rng = record, record.track, start, rng
        self.packed = start
        self.n = n = len(record.instance)
        links = record.instance.links
        self.rate = float(links.values[links.one < n].sum()) / n or 1.0
        self.typical = self.rate * float(record.instance.lengths.mean())
        work = 200_000 if self.track.uneven else 1_500_000
        self.moves_per_step = max(200 if n <= MOST_REPAIRED else 30, work // (len(start) + 40))

    def steps(self) -> Iterator[None]:
        yield from self._pack()
        first = self.start if self.n <= MOST_REPAIRED else self.packed
        yield from self._cool(first, 2 * COLD, 500 * self.n)
        rounds = _round_lengths(self.n)
        yield from self._anneal(next(rounds))
        for moves in rounds:
            yield from self._pack()
            yield from self._temper() if self.n <= MOST_TEMPERED else self._anneal(moves)

    @property
    def _best(self) -> Ints:
        return self.packed if self.record.best is None else self.record.best

    def _seed(self) -> int:
        return int(self.rng.integers(2**31))

    def _pack(self) -> Iterator[None]:
        """Look for any valid sequence, unless one is known."""
        if self.record.best is not None or self.record.offer(self.packed):
            return
        if (yield from self._share_out(homes_of(self.track, self.start), PACKING_STEPS)):
            return
        centers, homes = yield from best_fit(self.record.instance, self.track)
        if self.record.offer(fitted := sequence_at(self.track, centers)):
            self.packed = fitted
        elif self.n > MOST_REPAIRED:
            yield from self._share_out(homes, self.n // 4)

    def _share_out(self, homes: Ints, steps: int) -> Generator[None, None, bool]:
        """Go on packing from `homes`, and return whether that gave a valid sequence."""
        track, rooms = self.track, self.track.blocks[:, 1].copy()
        for _ in range(steps):
            if pack(track.lengths, rooms, homes, track.tolerance, TRADES_PER_STEP, self._seed()):
                self.packed = rehoused(track, self.start, homes)
                return self.record.offer(self.packed)
            yield
        return False

    def _anneal(self, moves: int) -> Iterator[None]:
        """A hot round looks for a new arrangement, and warm ones refine the best so far."""
        yield from self._cool(self._best, HOT, moves)
        for heat in WARM:
            yield from self._cool(self._best, heat, moves // 16)

    def _cool(self, start: Ints, heat: float, moves: int) -> Iterator[None]:
        """Anneal down from `heat`, for four steps at least."""
        ladder, cost = new_ladder([start], len(self.track.blocks), self.rate), math.inf
        heats = np.geomspace(heat, COLD, max(4, moves // self.moves_per_step))
        for temperatures in self.typical * heats.reshape(-1, 1):
            cost = temper(
                self.track, ladder, temperatures, cost, self.moves_per_step, 1, self._seed()
            )
            self.record.note(ladder.best, cost)
            yield
        self.record.polish(ladder.best)

    def _temper(self) -> Iterator[None]:
        """Run a fresh ladder until it goes stale. After each stage, cool a copy of a good walk."""
        track, n = self.track, self.n
        orders = [sequence_at(track, spread(track, self.rng.permutation(n))) for _ in LADDER]
        ladder = new_ladder(orders, len(track.blocks), self.rate)
        moves = min(MOVES_PER_RUNG * n, self.moves_per_step // 4)
        sweeps = max(1, self.moves_per_step // (moves * len(LADDER)))
        cost, stale = math.inf, 0
        while stale < STALE_STAGES * n:
            before = cost
            for _ in range(max(1, SWEEPS_PER_STAGE // sweeps)):
                cost = temper(
                    track, ladder, self.typical * LADDER, cost, moves, sweeps, self._seed()
                )
                self.record.note(ladder.best, cost)
                yield
            improved = cost + 1e-11 * abs(cost) < before
            stale = 0 if improved else stale + 1
            coldest = ladder.orders[ladder.walks[-1]]
            yield from self._cool(ladder.best if improved else coldest, LADDER[-1], moves=0)


def _round_lengths(n: int) -> Iterator[int]:
    """Long rounds end best; a few short ones come first, for runs that are cut short."""
    lengths = [LONGEST_ROUND * n * n]
    while lengths[-1] > 8000 * n:
        lengths.append(lengths[-1] // 8)
    return itertools.chain(reversed(lengths), itertools.repeat(lengths[0]))
