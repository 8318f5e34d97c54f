"""The items at hand for one kind of container, and which of them suits a space best."""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.search.first_layout.goods import Goods
from layout_studio.kinds.boxes.search.first_layout.spaces import Space
from layout_studio.kinds.boxes.search.first_layout.style import RESTOCK_AT, Style


class Block(NamedTuple):
    """Like pieces in one turn, with so many along each axis, each `pitch` beyond the last."""

    item: int
    turn: int
    counts: list[int]
    pitch: list[float]


class Dock:
    """Only `size` items are at hand, so that a choice takes no longer in a larger problem.

    The arrays have a column for each turn at hand. `left` counts the pieces of every item, and
    `ready` says where on a line each may begin.
    """

    def __init__(
        self,
        goods: Goods,
        container: int,
        left: Ints,
        size: int,
        style: Style,
        dice: np.random.Generator,
    ) -> None:
        self.goods, self.container, self.left = goods, container, left
        self.size, self.style, self.dice = size, style, dice
        self.ready = np.zeros(len(left))
        instance = goods.instance
        self.walls = instance.room[container].tolist()
        self.slack = [clearance + instance.tolerance for clearance in goods.clearances]
        rates = instance.extent_rates[container] + instance.position_rates.clip(0).sum(axis=0)
        prices = (rates * self.walls * (not instance.problem.maximises)).tolist()
        # A block grows along these in turn: up, across, and last where it costs most.
        self.axes = sorted(
            range(len(prices)), key=lambda a: (prices[a], a != goods.up, self.walls[a], -a)
        )
        self.priced = prices[self.axes[-1]] > 0
        self.queue = self._queue(np.flatnonzero(goods.fits[container] & (left > 0)))
        self.items = self.queue[:0]
        self._restock()

    def best_block(self, space: Space, payload: float, most: int) -> Block | None:
        """The block of at most so many pieces that is large and leaves little room unusable."""
        goods, style, pitches = self.goods, self.style, self.pitches
        sides = [b - a + c for a, b, c in zip(space.low, space.high, self.slack, strict=True)]
        room = np.array(sides)[:, None]
        needs = pitches
        if goods.line:
            waits = (self.ready[self.owners] - space.low[0]).clip(0)
            needs = pitches + waits
        elif goods.instance.gaps:  # No gap is kept towards a wall.
            needs = pitches - self.extras * np.equal(space.high, self.walls)[:, None]
        fit = (needs <= room).all(axis=0)
        if payload < self.heaviest:
            fit &= self.masses <= payload
        if goods.limits_stacking:
            fit &= self.pressures <= space.strength
        if not len(at := fit.nonzero()[0]):
            return None
        reach, merits, counts = needs.take(at, axis=1), self.pulls[at], None
        if self.priced and space.high[along := self.axes[-1]] == self.walls[along]:
            merits *= reach[along] ** style.length_power
        if self.several:
            spare = room + (pitches.take(at, axis=1) - reach)
            counts = self._counts(at, spare, space.strength, payload, most)
            reach += (counts - 1) * pitches.take(at, axis=1)
            merits *= counts.prod(axis=0) ** style.size_power
        lost = np.minimum(room - reach, self.slivers)
        if goods.limits_stacking and (up := goods.up) is not None:
            loads = self.pressures[at] * (1 if counts is None else counts[up])
            bears = np.minimum(self.strengths[at] + self.pressures[at], space.strength) - loads
            lost[up] = np.maximum(lost[up], room[up] - reach[up] - bears.clip(0) / self.density)
        merits *= (room - lost).prod(axis=0)
        best = (np.lexsort((-merits, waits[at]))[0]) if goods.line else merits.argmax()
        column = at[best]
        shape = [1] * len(sides) if counts is None else counts[:, best].astype(int).tolist()
        return Block(
            int(self.owners[column]), self.turns[column], shape, pitches[:, column].tolist()
        )

    def take(self, item: int, count: int) -> None:
        self.left[item] -= count
        if not self.left[item]:
            self.pitches[0, self.owners == item] = np.inf
            self.gone += 1
            if self.gone > (1 - RESTOCK_AT) * len(self.items):
                self._restock()

    def _counts(self, at: Ints, room: Floats, strength: float, payload: float, most: int) -> Floats:
        """By axis, how many pieces the block of each of these turns has."""
        counts = np.floor(room / self.pitches.take(at, axis=1))
        if (up := self.goods.up) is not None:
            pressures = self.pressures[at]
            borne = np.minimum(self.strengths[at].clip(0) + pressures, strength) / pressures
            counts[up] = np.minimum(counts[up], np.floor(borne))
        pieces = np.minimum(self.left[self.owners[at]], payload / (self.masses[at] + 1e-100))
        pieces = np.minimum(pieces, most)
        for axis in self.axes:
            counts[axis] = np.maximum(np.minimum(counts[axis], np.floor(pieces)), 1)
            pieces /= counts[axis]
        return counts

    def _queue(self, items: Ints) -> Ints:
        """The large or valuable items come early, mixed with others that can fill their gaps."""
        goods = self.goods
        if goods.instance.problem.maximises:
            return items[np.argsort(-goods.pulls[items], kind="stable")]
        items = items[np.argsort(-goods.volumes[items], kind="stable")]
        ranks = np.minimum(np.arange(len(items)), self.dice.permutation(len(items)))
        return items[np.argsort(ranks, kind="stable")]

    def _restock(self) -> None:
        goods, style = self.goods, self.style
        kept = self.items[self.left[self.items] > 0]
        fetched, self.queue = np.split(self.queue, [self.size - len(kept)])
        self.items, self.gone = np.concatenate([kept, fetched]), 0
        first, ends = goods.first_turns[self.items], goods.first_turns[self.items + 1]
        self.turns = np.repeat(ends - np.cumsum(ends - first), ends - first)
        self.turns += np.arange(len(self.turns))
        self.owners = owners = goods.owners[self.turns]
        sizes = goods.sizes[self.turns]
        self.extras = ((goods.gaps_after[owners] - goods.clearances) * (not goods.line)).T.copy()
        self.pitches = (sizes + goods.clearances).T.copy() + self.extras
        self.masses, self.pressures = goods.masses[owners], goods.pressures[self.turns]
        self.strengths = goods.strengths[self.turns]
        self.heaviest = self.masses.max(initial=0)
        self.several = not goods.line and self.left[self.items].max(initial=0) > 1
        self.pulls = goods.pulls[owners] * goods.volumes[owners] ** style.size_power
        self.pulls *= self.dice.lognormal(0, style.noise, len(owners))
        if len(owners):
            narrow = np.partition(self.pitches, len(owners) // 5, axis=1)[:, len(owners) // 5]
            self.slivers = style.sliver * narrow[:, None]
            if goods.up is not None:
                self.density = (self.pressures / sizes[:, goods.up]).mean()
                self.pulls *= sizes[:, goods.up] ** -style.flat_power
