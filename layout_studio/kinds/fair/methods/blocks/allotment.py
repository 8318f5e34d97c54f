"""Gives each stretch a division, so that together they meet the orders and earn most.

This is column generation with diving, as for cutting stock. A linear program mixes the divisions
found so far, and its prices lead to new ones. The stretches that it is surest of are settled, and
the rest are priced again with the stock that is left.
"""

import math
from collections.abc import Sequence

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.division import Division
from layout_studio.kinds.fair.methods.blocks.exchanges import best_exchange
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.orders import SIDES
from layout_studio.kinds.fair.methods.blocks.pool import Pool
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch


class Allotment:
    """`chosen` lists the divisions in use, by their places in the pool: one for each stretch.

    Its `merit` is its value less the `penalty` for the orders that it misses.
    """

    def __init__(
        self, modules: Modules, stretches: Sequence[Stretch], checkpoint: Checkpoint
    ) -> None:
        self._orders, self._checkpoint = modules.orders, checkpoint
        self._pool = Pool(modules, stretches, checkpoint)
        self.chosen: list[int] = []

    @property
    def counts(self) -> Floats:
        total: Floats = self._pool.counts[self.chosen].sum(axis=0)
        return total

    @property
    def penalty(self) -> float:
        return float(self._orders.penalty(self._orders.rows @ self.counts))

    @property
    def merit(self) -> float:
        return float(self._pool.values[self.chosen].sum()) - self.penalty

    @property
    def sales(self) -> float:
        """The stands' value without premiums and discounts."""
        return float(self._orders.by_type(self.counts) @ self._orders.values[::SIDES])

    @property
    def fill(self) -> float:
        """The share of the stretches in use that the stands cover."""
        used = sum(stretch.area for stretch, division in self.divisions() if division.spots)
        return float(self._orders.by_type(self.counts) @ self._orders.areas) / used if used else 0.0

    @property
    def prices(self) -> Floats:
        return self._pool.program.prices

    def divisions(self) -> list[tuple[Stretch, Division]]:
        pool = self._pool
        members = [iter(stretches) for stretches in pool.members]
        fullest = sorted(self.chosen, key=lambda at: -pool.values[at])
        return [(next(members[pool.owners[at]]), pool.divisions[at]) for at in fullest]

    def relax(self, prices: Floats, needed: float = -math.inf) -> float:
        """What it would earn if divisions could be mixed. It gives up if that is below `needed`.

        The first divisions are made at `prices`, such as those of a similar plan.
        """
        pool = self._pool
        if np.isfinite(self._orders.most).sum() >= tuning.SCARCE_TYPES:
            pool.deal(prices)
        pool.divide(np.arange(len(pool.members)), pool.stock([]), prices)
        return pool.generate([], tuning.FIRST_ROUNDS, needed)

    def settle(self, kept: Sequence[int] = (), rng: np.random.Generator | None = None) -> None:
        """Chooses divisions for all the stretches that `kept` leaves open."""
        self.chosen = list(kept)
        while self._pool.room(self.chosen).any():
            self._pool.generate(self.chosen, tuning.LATER_ROUNDS)
            self._settle_surest(rng)
        self._exchange()
        for place in range(len(self.chosen)):
            if (self._orders.by_type(self.counts) < self._orders.least).any():
                self._make_room(place)

    def polish(self, rng: np.random.Generator) -> bool:
        """Divides a few stretches anew, until that fails a few times. Says if it has gained."""
        first, failures = self.merit, 0
        while failures < tuning.POLISH_FAILURES:
            before, merit = self.chosen, self.merit
            self._reopen(rng)
            failures = 0 if self.merit > merit + tuning.NO_GAIN else failures + 1
            if self.merit < merit:
                self.chosen = before
        return self.merit > first + tuning.NO_GAIN

    def _reopen(self, rng: np.random.Generator) -> None:
        pool, orders = self._pool, self._orders
        kept = rng.permutation(self.chosen)[tuning.REOPENED :].tolist()
        noise = rng.normal(1, tuning.PRICE_NOISE, len(orders.types)).repeat(SIDES)
        # A tight mix may be met only with fewer stands than fit.
        spare = rng.integers(3) * orders.smallest if self.penalty else 0.0
        pool.divide(np.flatnonzero(pool.room(kept)), pool.stock(kept), orders.values * noise, spare)
        self.settle(kept, rng)

    def _settle_surest(self, rng: np.random.Generator | None) -> None:
        """Takes the division that the program uses most, and a batch of others that it favours."""
        pool, chosen = self._pool, self.chosen
        room, by_type = pool.room(chosen), self._orders.by_type(pool.counts)
        stock = self._orders.most - by_type[chosen].sum(axis=0)
        amounts = pool.program.amounts - np.bincount(np.array(chosen, int), minlength=len(by_type))
        # The empty divisions come first. A stretch is given up only when no other is in use.
        amounts[: len(room)] = 1e-4 if amounts[len(room) :].max(initial=0) > 1e-4 else room
        amounts *= rng.uniform(0.6, 1, len(amounts)) if rng else 1
        whole = int(np.floor(amounts + 1e-6).sum())
        for taken in range(max(math.ceil(tuning.SETTLED_AT_ONCE * room.sum()), whole // 2)):
            usable = (room[pool.owners] > 0) & (by_type <= stock).all(axis=1)
            at = int(np.where(usable, amounts, -np.inf).argmax())
            if not usable[at] or (taken and amounts[at] < 0.5):
                break
            chosen.append(at)
            amounts[at] -= 1
            room[pool.owners[at]] -= 1
            stock = stock - by_type[at]

    def _exchange(self) -> None:
        pool, chosen = self._pool, self.chosen
        activities = pool.counts @ self._orders.rows.T
        while pairs := best_exchange(self._orders, chosen, pool.owners, pool.values, activities):
            self._checkpoint()
            for old, new in pairs:
                chosen[chosen.index(old)] = new

    def _make_room(self, place: int) -> None:
        """Divides one stretch anew, for the orders that it holds and those that are missing."""
        pool, orders, old = self._pool, self._orders, self.chosen[place]
        others = self.counts - pool.counts[old]
        urgency = tuning.URGENCY * (orders.by_type(others) < orders.least)
        prices = orders.values + (urgency * orders.areas * orders.rate).repeat(SIDES)
        pool.divide(pool.owners[[old]], orders.stock(others), prices)
        self._exchange()
