"""One thread's walk from layout to layout.

A move takes some pieces out and inserts each where it adds least cost, or builds the whole layout
again in a slightly different order. It is accepted if it is no worse than the layout at hand, or
than the one of some moves ago (late acceptance).
"""

import itertools
from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.rebuilding.builder import Builder, Built
from layout_studio.kinds.boxes.methods.rebuilding.cargo import HIGH, LOW, NONE
from layout_studio.kinds.boxes.methods.rebuilding.spots import Taste

MEMORY = 40  # How many moves ago the layout lies that a move must match.
STALLED = 1500  # Moves without a gain, after which the search starts afresh.
USUAL_FILL = 0.8

Building = Generator[None, None, Built]


class Walk:
    def __init__(self, builder: Builder, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.builder, self.incumbent, self.rng = builder, incumbent, rng
        self.fills = builder.instance.problem.maximises
        self.cargo = cargo = self.builder.cargo
        self.free = np.arange(cargo.locked, len(cargo.items))
        self.start = self.builder.arrangement_of(incumbent.pieces)
        self.any_turn = np.full(len(cargo.items), NONE)

    def resume(self) -> Building:
        placed = self.start.bins[self.free] != NONE
        kept, loose = self.free[placed], self._sorted(self.free[~placed], 0)
        taste = self._taste(self.free, 0)
        build = self.builder.build(self.start, kept, loose, taste, trusted=False)
        built = yield from self._noted(build)
        if built.merit.faults and len(kept):
            other = yield from self.afresh(noise=0)
            return min(built, other, key=lambda one: one.merit)
        return built

    def afresh(self, noise: float = 0.5) -> Building:
        order, taste = self._sorted(self.free, noise), self._taste(self.free, noise)
        return self._noted(self.builder.build(self.start, order[:0], order, taste))

    def descend(self, current: Built) -> Iterator[None]:
        history, best, gained_at = [current.merit] * MEMORY, current.merit, 0
        for move in itertools.count():
            if move - gained_at > STALLED + 10 * len(self.free):
                return
            change = self._reorder if self.rng.random() < 0.2 else self._recreate
            built = yield from self._noted(change(current))
            if built.merit <= max(current.merit, history[move % MEMORY]):
                current = built
            history[move % MEMORY] = current.merit
            if current.merit < best:
                best, gained_at = current.merit, move

    def _noted(self, building: Building) -> Building:
        built = yield from building
        if not built.merit.faults:
            self.incumbent.note(built.merit.cost, partial(self.builder.pieces, built.arrangement))
        return built

    def _reorder(self, current: Built) -> Building:
        """Exchange two stretches of the order that follow each other."""
        order, old = current.order.copy(), current.arrangement
        first, middle, end = np.sort(self.rng.integers(len(order) + 1, size=3))
        order[first:end] = np.concatenate([order[middle:end], order[first:middle]])
        turns = np.where(old.bins == NONE, NONE, old.turns)
        turns[self.rng.choice(order)] = NONE
        return self.builder.build(old, order[:0], order, current.taste._replace(turns=turns))

    def _recreate(self, current: Built) -> Building:
        order, old = current.order, current.arrangement
        out = old.bins[order] == NONE
        if len(placed := np.flatnonzero(~out)):
            out[placed[self._victims(current, order[placed])]] = True
        loose = self._sorted(order[out], 3 * self.rng.random() ** 2)
        taste = self._taste(loose, 0.5)
        if self.rng.random() < 0.7:
            taste = taste._replace(depth_rates=current.taste.depth_rates)
        return self.builder.build(old, order[~out], loose, taste)

    def _victims(self, current: Built, pieces: Ints) -> Ints:
        """Positions in `pieces`: any, neighbours, the farthest in a bin, or those of two bins."""
        rng, old = self.rng, current.arrangement
        bins, boxes = old.bins[pieces], old.boxes[pieces]
        count = 1 + int(min(len(pieces), 40) ** rng.random())
        one, way = rng.integers(len(pieces)), rng.integers(4)
        if way == 0:
            return rng.permutation(len(pieces))[:count]
        if way == 1 and len(old.containers) > len(self.cargo.room) + 1:
            fills = np.bincount(bins, self.builder.volumes[pieces])[bins]
            other = fills.argmin() if rng.random() < 0.5 else rng.integers(len(pieces))
            return np.flatnonzero((bins == bins[one]) | (bins == bins[other]))
        if way == 2:
            distances = -boxes[:, HIGH] @ current.taste.depth_rates
        else:
            apart = np.maximum(boxes[:, LOW] - boxes[one, HIGH], boxes[one, LOW] - boxes[:, HIGH])
            distances = apart.clip(0) @ rng.random(boxes.shape[2])
        return np.lexsort((distances, bins != bins[one]))[:count]

    def _sorted(self, pieces: Ints, noise: float) -> Ints:
        """Large and sturdy pieces first, and for "fill" those of most value for their volume."""
        builder, items = self.builder, self.cargo.items[pieces]
        volumes = builder.volumes[pieces]
        keys = np.log(volumes)
        if self.fills:
            keys += 8 * np.log(builder.worth[pieces] / volumes + 1e-300)
        if self.cargo.limits_stacking:
            sturdy = 4 * self.cargo.masses.mean() or 1e-9
            strengths = np.minimum(self.cargo.max_masses_above[items] / sturdy, 1)
            keys += strengths * (8 * self.rng.random() if noise else 8)
        if noise:
            alike = len(pieces) > 40  # Like pieces that stay together pack well and quickly.
            draws = self.rng.normal(0, noise, len(self.cargo.volumes) if alike else len(pieces))
            keys += draws[items] if alike else draws
        return pieces[np.lexsort((items, -keys))]

    def _taste(self, loose: Ints, noise: float) -> Taste:
        cargo, rng = self.cargo, self.rng
        axes = cargo.room.shape[1]
        lengths = cargo.room.max(axis=0)
        keys = rng.random(axes) if noise else lengths / lengths.max()
        ranks = np.argsort(np.argsort(keys + cargo.extent_rates.any(axis=0)))
        turns = self.any_turn
        if noise and rng.random() < 0.5:
            turns, items = turns.copy(), cargo.items[loose]
            draws = rng.random(len(cargo.volumes))[items]
            first, end = cargo.first_turn[items], cargo.first_turn[items + 1]
            turns[loose] = first + (draws * (end - first)).astype(np.int64)
        anchor = np.asarray(rng.random(axes)) if noise else np.zeros(axes)
        return Taste(100.0**ranks / lengths, anchor, self._surcharges(loose, noise), turns)

    def _surcharges(self, loose: Ints, noise: float) -> Floats:
        """Containers are compared by what it would cost to hold all loose pieces in their kind."""
        cargo = self.cargo
        if len(cargo.room) == 1:
            return cargo.costs
        by_volume = self.builder.volumes[loose].sum() / (USUAL_FILL * self.builder.capacities)
        by_mass = cargo.masses[cargo.items[loose]].sum() / np.maximum(cargo.max_masses, 1e-9)
        needed = np.maximum(np.maximum(by_volume, by_mass), 1)
        prices = (cargo.costs + 1e-6 * (cargo.costs.max() or 1)) * needed
        surcharges: Floats = prices * self.rng.lognormal(0, noise, len(prices)) - cargo.costs
        return surcharges
