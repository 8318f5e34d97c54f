"""The items at hand for one kind of container, and which of them suits a space best."""

from operator import add, sub
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.boxes.methods.first_layout.arrays import ItemArrays
from layout_studio.kinds.boxes.methods.first_layout.spaces import Space
from layout_studio.kinds.boxes.methods.first_layout.tuning import NARROW, REFILL_AFTER, Style


class Block(NamedTuple):
    """Like pieces in one turn, with so many along each axis, each `pitch` beyond the last."""

    item: int
    turn: int
    counts: list[int]
    pitch: list[float]


class Shortlist:
    """Only `size` items are at hand, so that a choice takes no longer in a larger problem.

    The arrays have a column for each turn at hand. `left` counts the pieces of every item, and
    `ready` says where on a line each may begin.
    """

    def __init__(
        self,
        arrays: ItemArrays,
        container: int,
        left: Ints,
        size: int,
        style: Style,
        rng: np.random.Generator,
    ) -> None:
        self.arrays, self.container, self.left = arrays, container, left
        self.size, self.style, self.rng = size, style, rng
        self.ready, self.waited = np.zeros((2, len(left)))
        instance = arrays.instance
        self.walls = instance.room[container].tolist()
        self.slack = [clearance + instance.tolerance for clearance in arrays.clearances]
        rates = instance.extent_rates[container] + instance.position_rates.clip(0).sum(axis=0)
        prices = (rates * self.walls * (not instance.problem.maximises)).tolist()
        # A block grows along these in turn: up, across, and last where it costs most.
        self.axes = sorted(
            range(len(prices)), key=lambda a: (prices[a], a != arrays.up, self.walls[a], -a)
        )
        self.priced = prices[self.axes[-1]] > 0
        self.queue = self._queue(np.flatnonzero(arrays.fits[container] & (left > 0)))
        self.items = self.queue[:0]
        self._refill()

    def best_block(self, space: Space, payload: float, most: int) -> Block | None:
        """The block of at most so many pieces that is large and leaves little room unusable."""
        arrays, style, needs = self.arrays, self.style, self._needs(space)
        room = np.array([*map(add, map(sub, space.high, space.low), self.slack)])[:, None]
        at, strengths = self._fitting(space, np.logical_and.reduce(needs <= room), payload)
        if not len(at):
            return None
        reach, merits, counts = needs.take(at, axis=1), self.priorities[at], None
        if self.opens_shelf(space, self.axes[-1]):
            merits *= reach[self.axes[-1]] ** style.length_power
        if self.several:
            pitches = self.pitches.take(at, axis=1)
            counts = self._counts(space, at, (room - reach) / pitches + 1, strengths, payload, most)
            reach += (counts - 1) * pitches
            merits *= counts.prod(axis=0) ** style.size_power
        rest = room - reach
        lost = np.minimum(rest, self.slivers)
        if arrays.limits_stacking and (up := arrays.up) is not None:
            # Room above what a block can carry is lost, and strength beyond the ceiling is wasted.
            loads = self.pressures[at] * (1 if counts is None else counts[up])
            spare = np.minimum(self.strengths[at] + self.pressures[at], strengths) - loads
            lost[up] = np.maximum(lost[up], rest[up] - np.maximum(spare, 0) / self.density)
            wasted = np.maximum(self.heights_carried[at] - rest[up], 0) / self.walls[up]
            merits /= (0.5 + wasted) ** style.frailty_power
        merits *= (room - lost).prod(axis=0)
        if arrays.line:  # The shortest set-up comes first.
            waits = np.maximum(self.ready[self.owners[at]], space.low[0])
            merits[waits > waits.min()] = -1
        column = at[best := merits.argmax()]
        shape = [1] * len(room) if counts is None else counts[:, best].astype(int).tolist()
        pitch = self.pitches[:, column].tolist()
        return Block(int(self.owners[column]), int(self.turns[column]), shape, pitch)

    def opens_shelf(self, space: Space, axis: int) -> bool:
        """Whether a block in this space sets how far its neighbours reach along a priced axis."""
        return self.priced and axis == self.axes[-1] and space.high[axis] == self.walls[axis]

    def take(self, item: int, count: int) -> None:
        self.left[item] -= count
        if not self.left[item]:
            self.pitches[0][self.owners == item] = np.inf
            self.gone += 1
            if self.gone > REFILL_AFTER * len(self.items):
                self._refill()

    def _needs(self, space: Space) -> Floats:
        """The room that one piece takes in the space. It keeps no gap towards a wall."""
        needs: Floats = self.pitches
        if self.arrays.line:
            needs = needs + np.maximum(self.ready[self.owners] - space.low[0], 0)
        elif self.arrays.instance.gaps:
            needs = needs - self.extras * np.equal(space.high, self.walls)[:, None]
        return needs

    def _fitting(self, space: Space, small: Bools, payload: float) -> tuple[Ints, Floats]:
        """The small turns that are light and steady enough, and the pressure each may exert."""
        if payload < self.heaviest:
            small &= self.masses <= payload
        at = small.nonzero()[0]
        if space.edge:
            firm = np.array([*map(sub, space.edge, space.low)])[:, None]
            shares = np.minimum(firm / self.sizes.take(at, axis=1), 1).prod(axis=0)
            steady = shares >= self.arrays.support
            at, strengths = at[steady], space.strength * shares[steady]
        else:
            strengths = self.ones[: len(at)] * space.strength
        if self.arrays.limits_stacking:
            carried = self.pressures[at] <= strengths
            return at[carried], strengths[carried]
        return at, strengths

    def _counts(
        self, space: Space, at: Ints, counts: Floats, strengths: Floats, payload: float, most: int
    ) -> Floats:
        """By axis, the pieces in the block of each of these turns, of `counts` that have room."""
        if space.edge:
            firm = (np.subtract(space.edge, space.low) + self.slack)[:, None]
            counts = np.minimum(counts, firm / self.pitches.take(at, axis=1))
        if self.arrays.limits_stacking and (up := self.arrays.up) is not None:
            pressures = self.pressures[at]
            carried = (
                np.minimum(np.maximum(self.strengths[at], 0) + pressures, strengths) / pressures
            )
            counts[up] = np.minimum(
                counts[up] - 1, carried
            )  # The top layer is left to frail items.
        pieces = np.minimum(self.left[self.owners[at]], payload / (self.masses[at] + 1e-100))
        pieces = np.minimum(pieces, most)
        for axis in self.axes:
            counts[axis] = np.maximum(np.floor(np.minimum(counts[axis], pieces)), 1)
            pieces /= counts[axis]
        return counts

    def _queue(self, items: Ints) -> Ints:
        """The large or valuable items come early, mixed with others that can fill their gaps."""
        arrays = self.arrays
        if arrays.instance.problem.maximises:
            return items[np.argsort(-arrays.priorities[items], kind="stable")]
        items = items[np.argsort(-arrays.volumes[items], kind="stable")]
        ranks = np.minimum(np.arange(len(items)), self.rng.permutation(len(items)))
        return items[np.argsort(ranks, kind="stable")]

    def _refill(self) -> None:
        arrays, style = self.arrays, self.style
        kept = self.items[self.left[self.items] > 0]
        fetched, self.queue = np.split(self.queue, [self.size - len(kept)])
        self.items, self.gone = np.concatenate([kept, fetched]), 0
        first, ends = arrays.first_turns[self.items], arrays.first_turns[self.items + 1]
        self.turns = np.repeat(ends - np.cumsum(ends - first), ends - first)
        self.turns += np.arange(len(self.turns))
        self.owners = owners = arrays.owners[self.turns]
        sizes = arrays.sizes[self.turns]
        self.extras = ((arrays.gaps_after[owners] - arrays.clearances) * (not arrays.line)).T.copy()
        self.pitches = (sizes + arrays.clearances).T.copy() + self.extras
        self.sizes, self.ones = sizes.T.copy(), np.ones(len(sizes))
        self.masses, self.pressures = arrays.masses[owners], arrays.pressures[self.turns]
        self.strengths = arrays.strengths[self.turns]
        self.heaviest = self.masses.max(initial=0)
        self.several = not arrays.line and self.left[self.items].max(initial=0) > 1
        self.priorities = arrays.priorities[owners] * arrays.volumes[owners] ** style.size_power
        self.waited[self.items] += 1
        self.priorities *= self.waited[owners] ** style.age_power
        if style.noise:
            self.priorities *= self.rng.lognormal(0, style.noise, len(owners))
        if len(owners):
            narrow = int(NARROW * len(owners))
            self.slivers = style.sliver * np.partition(self.pitches, narrow)[:, [narrow]]
            if arrays.limits_stacking and (up := arrays.up) is not None:
                self.density = (self.pressures / self.sizes[up]).mean()
                self.heights_carried = np.minimum(self.strengths / self.density, self.walls[up])
