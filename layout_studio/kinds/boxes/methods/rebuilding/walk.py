"""One thread's walk from layout to layout: its moves, and which of them it accepts."""

import itertools
from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.rebuilding import tuning
from layout_studio.kinds.boxes.methods.rebuilding.builder import Builder, Built
from layout_studio.kinds.boxes.methods.rebuilding.spots import Style
from layout_studio.kinds.boxes.methods.rebuilding.tables import NONE

Building = Generator[None, None, Built]


class Walk:
    def __init__(self, builder: Builder, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.builder, self.incumbent, self.rng = builder, incumbent, rng
        self.rules, self.item_table = builder.rules, builder.load.items[:-1]
        self.free = np.arange(self.rules.locked, len(builder.items))
        self.start = self.builder.arrangement_of(incumbent.pieces)
        self.any_turn = np.full(len(builder.items), NONE)

    def resume(self) -> Building:
        placed = self.start.bins[self.free] != NONE
        kept, loose = self.free[placed], self._sorted(self.free[~placed], 0)
        style = self._style(self.free, 0)
        build = self.builder.build(self.start, kept, loose, style, trusted=False)
        built = yield from self._noted(build)
        if built.merit.faults and len(kept):
            other = yield from self.afresh(noise=0)
            return min(built, other, key=lambda one: one.merit)
        return built

    def afresh(self, noise: float = tuning.NOISE) -> Building:
        order, style = self._sorted(self.free, noise), self._style(self.free, noise)
        return self._noted(self.builder.build(self.start, order[:0], order, style))

    def descend(self, current: Built) -> Iterator[None]:
        history, best, gained_at = [current.merit] * tuning.HISTORY, current.merit, 0
        for move in itertools.count():
            if move - gained_at > tuning.STALLED + tuning.STALLED_PER_PIECE * len(self.free):
                return
            change = self._reorder if self.rng.random() < tuning.REORDER_CHANCE else self._recreate
            built = yield from self._noted(change(current))
            if built.merit <= max(current.merit, history[move % tuning.HISTORY]):
                current = built
            history[move % tuning.HISTORY] = current.merit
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
        return self.builder.build(old, order[:0], order, current.style._replace(turns=turns))

    def _recreate(self, current: Built) -> Building:
        order, old = current.order, current.arrangement
        out = old.bins[order] == NONE
        if len(placed := np.flatnonzero(~out)):
            out[placed[self._to_remove(current, order[placed])]] = True
        loose = self._sorted(order[out], tuning.MOST_NOISE * self.rng.random() ** 2)
        style = self._style(loose, tuning.NOISE)
        if self.rng.random() < tuning.SAME_DIRECTION_CHANCE:
            style = style._replace(depth_rates=current.style.depth_rates)
        return self.builder.build(old, order[~out], loose, style)

    def _to_remove(self, current: Built, pieces: Ints) -> Ints:
        """Positions in `pieces`: any, neighbours, the farthest in a bin, or those of two bins."""
        rng, old = self.rng, current.arrangement
        bins, axes = old.bins[pieces], self.rules.axes
        low, high = old.boxes[pieces, :axes], old.boxes[pieces, axes:]
        count = 1 + int(min(len(pieces), tuning.MOST_REMOVED) ** rng.random())
        one, way = rng.integers(len(pieces)), rng.integers(4)
        if way == 0:
            return rng.permutation(len(pieces))[:count]
        if way == 1 and len(old.containers) > self.rules.patterns + 1:
            fills = np.bincount(bins, self.builder.volumes[pieces])[bins]
            other = fills.argmin() if rng.random() < 0.5 else rng.integers(len(pieces))
            return np.flatnonzero((bins == bins[one]) | (bins == bins[other]))
        if way == 2:
            distances = -high @ current.style.depth_rates
        else:
            apart = np.maximum(low - high[one], low[one] - high)
            distances = apart.clip(0) @ rng.random(axes)
        return np.lexsort((distances, bins != bins[one]))[:count]

    def _sorted(self, pieces: Ints, noise: float) -> Ints:
        """Large and sturdy pieces first, and for "fill" those of most value for their volume."""
        builder, table, items = self.builder, self.item_table, self.builder.items[pieces]
        volumes = builder.volumes[pieces]
        keys = np.log(volumes)
        if builder.instance.problem.maximises:
            keys += tuning.VALUE_WEIGHT * np.log(builder.worth[pieces] / volumes + 1e-300)
        if builder.instance.problem.must_rest:
            stays = builder.room.sizes[table["first_turn"][items], self.rules.time]
            keys += tuning.STAY_WEIGHT * np.log(stays)
        if self.rules.limits_stacking:
            sturdy = tuning.STURDY * table["mass"].mean() or 1e-9
            strengths = np.minimum(table["max_mass_above"][items] / sturdy, 1)
            keys += tuning.STRENGTH_WEIGHT * strengths * (self.rng.random() if noise else 1)
        if noise:
            alike = len(pieces) > tuning.GROUPED_FROM
            draws = self.rng.normal(0, noise, len(table) if alike else len(pieces))
            keys += draws[items] if alike else draws
        return pieces[np.lexsort((items, -keys))]

    def _style(self, loose: Ints, noise: float) -> Style:
        builder, table, rng, axes = self.builder, self.item_table, self.rng, self.rules.axes
        lengths = builder.instance.room.max(axis=0)
        keys = rng.random(axes) if noise else lengths / lengths.max()
        ranks = np.argsort(np.argsort(keys + builder.prices.extent_rates.any(axis=0)))
        turns = self.any_turn
        if noise and rng.random() < tuning.FORCED_TURN_CHANCE:
            turns, items = turns.copy(), builder.items[loose]
            draws = rng.random(len(table))[items]
            first, end = table["first_turn"][items], table["end_turn"][items]
            turns[loose] = first + (draws * (end - first)).astype(np.int64)
        anchors = builder.instance.room * (rng.random(axes) if noise else 0)
        return Style(100.0**ranks / lengths, anchors, self._surcharges(loose, noise), turns)

    def _surcharges(self, loose: Ints, noise: float) -> Floats:
        """Containers are compared by what it would cost to hold all loose pieces in their kind."""
        builder, patterns = self.builder, self.builder.patterns
        if len(patterns) == 1:
            return np.zeros(1)
        costs, mass = patterns["cost"], self.item_table["mass"][builder.items[loose]].sum()
        by_volume = builder.volumes[loose].sum() / (tuning.USUAL_FILL * builder.capacities)
        by_mass = mass / np.maximum(patterns["spare_mass"], 1e-9)
        needed = np.maximum(np.maximum(by_volume, by_mass), 1)
        prices = (costs + 1e-6 * (costs.max() or 1)) * needed
        surcharges: Floats = prices * self.rng.lognormal(0, noise, len(prices)) - costs
        return surcharges
