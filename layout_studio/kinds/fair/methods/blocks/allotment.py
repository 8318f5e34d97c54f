"""Gives each stretch a division, so that together they meet the orders and earn most.

This is column generation with diving, as for cutting stock. A linear program mixes the divisions
found so far, and its prices lead to new ones. The stretches that it is surest of are settled, and
the rest are priced again with the stock that is left.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.columns import meets
from layout_studio.kinds.fair.methods.blocks.division import Divider, Division
from layout_studio.kinds.fair.methods.blocks.exchanges import best_exchange
from layout_studio.kinds.fair.methods.blocks.mix_program import MixProgram
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.orders import SIDES
from layout_studio.kinds.fair.methods.blocks.price_list import PriceList
from layout_studio.kinds.fair.methods.blocks.stretches import Box, Stretch

_EMPTY = Division((), 0.0, 0.0, 0.0, 0.0)


class _Shape(NamedTuple):
    """Stretches of one shape can take the same divisions."""

    profile: Profile
    open_start: bool
    columns: tuple[Box, ...]
    open_end: bool
    length: float


class Allotment:
    """`chosen` lists the divisions in use, by their places in the pool: one for each stretch."""

    def __init__(
        self, modules: Modules, stretches: Sequence[Stretch], checkpoint: Checkpoint
    ) -> None:
        self._modules, self._orders = modules, modules.orders
        self._checkpoint = checkpoint
        alike = defaultdict(list)
        for one in stretches:
            first, last = one.open_ends[::-1] if one.backwards else one.open_ends
            length = float(f"{one.length:.11g}")
            alike[_Shape(one.profile, first, one.own_columns(), last, length)].append(one)
        self._shapes, self._members = list(alike), list(alike.values())
        self._sizes = np.array([len(members) for members in self._members], float)
        self._program = MixProgram(self._orders, self._sizes)
        self._pool: list[tuple[int, Division, float, Floats]] = []
        self._known: dict[tuple[int, bytes], float] = {}
        for shape in range(len(self._shapes)):
            self._add(shape, _EMPTY)
        self._index()
        self.chosen: list[int] = []

    @property
    def counts(self) -> Floats:
        total: Floats = self._counts[self.chosen].sum(axis=0)
        return total

    @property
    def value(self) -> float:
        return float(self._values[self.chosen].sum())

    @property
    def penalty(self) -> float:
        return float(self._orders.penalty(self._orders.rows @ self.counts))

    @property
    def merit(self) -> float:
        return self.value - self.penalty

    def divisions(self) -> list[tuple[Stretch, Division]]:
        members = [iter(stretches) for stretches in self._members]
        fullest = sorted(self.chosen, key=lambda at: -self._values[at])
        return [(next(members[self._pool[at][0]]), self._pool[at][1]) for at in fullest]

    @property
    def prices(self) -> Floats:
        return self._program.prices

    def relax(self, prices: Floats, needed: float = -math.inf) -> float:
        """What it would earn if divisions could be mixed. It gives up if that is below `needed`.

        The first divisions are made at `prices`, such as those of a similar plan.
        """
        stock = self._orders.stock(np.zeros(len(prices)))
        self._price(np.arange(len(self._shapes)), stock, prices)
        self._deal(self._sizes, stock, prices)
        self._index()
        return self._generate([], tuning.FIRST_ROUNDS, needed)

    def settle(self, kept: Sequence[int] = (), rng: np.random.Generator | None = None) -> None:
        """Chooses divisions for all the stretches that `kept` leaves open."""
        chosen = list(kept)
        while (room := self._room(chosen)).any():
            self._generate(chosen, tuning.LATER_ROUNDS)
            amounts = self._program.amounts - np.bincount(chosen, minlength=len(self._pool))
            amounts[: len(room)] = room - np.bincount(self._owners, amounts)  # Left empty.
            amounts[: len(room)] += self._program.amounts[: len(room)]
            amounts[: len(room)] *= 1e-3  # A stretch is given up last.
            amounts *= rng.uniform(0.6, 1, len(amounts)) if rng else 1
            batch = math.ceil(tuning.SETTLED_AT_ONCE * room.sum())
            goal = len(chosen) + max(batch, int(np.floor(amounts + 1e-6).sum() / 2))
            stock = self._orders.most - self._orders.by_type(self._counts[chosen].sum(axis=0))
            before = len(chosen)
            while len(chosen) < goal:
                usable = (room[self._owners] > 0) & (self._by_type <= stock).all(axis=1)
                at = int(np.where(usable, amounts, -np.inf).argmax())
                if len(chosen) > before and (amounts[at] < 0.5 or not usable[at]):
                    break
                chosen.append(at)
                amounts[at] -= 1
                room[self._owners[at]] -= 1
                stock = stock - self._by_type[at]
        self.chosen = chosen
        self._exchange()
        for place in range(len(chosen) if self.penalty else 0):
            self._make_room(place)

    def improve(self, rng: np.random.Generator) -> bool:
        """Divides a few stretches anew, and keeps the result unless it is worse."""
        before, merit = self.chosen, self.merit
        kept = rng.permutation(before)[tuning.REOPENED :].astype(int).tolist()
        noise = rng.normal(1, tuning.PRICE_NOISE, len(self._orders.types)).repeat(SIDES)
        stock = self._orders.stock(self._counts[kept].sum(axis=0))
        # A tight mix may be met only with fewer stands than fit.
        spare = rng.integers(3) * self._orders.smallest if self.penalty else 0.0
        self._price(np.flatnonzero(self._room(kept)), stock, self._orders.values * noise, spare)
        self._index()
        self.settle(kept, rng)
        if self.merit < merit:
            self.chosen = before
        return self.merit > merit + 1e-6

    def _exchange(self) -> None:
        chosen, activities = self.chosen, self._counts @ self._orders.rows.T
        while pairs := best_exchange(self._orders, chosen, self._owners, self._values, activities):
            self._checkpoint()
            for old, new in pairs:
                chosen[chosen.index(old)] = new

    def _make_room(self, place: int) -> None:
        """Divides one stretch anew for the orders that it holds and those that are missing."""
        orders, old = self._orders, self.chosen[place]
        if not (orders.by_type(self.counts) < orders.least).any():
            return
        others = self.counts - self._counts[old]
        lacking = (orders.least - orders.by_type(others)).clip(0)
        prices = orders.values + tuning.URGENCY * (
            orders.areas * orders.rate * (lacking > 0)
        ).repeat(SIDES)
        self._price(self._owners[[old]], orders.stock(others), prices)
        self._index()
        self._exchange()

    def _room(self, chosen: Sequence[int]) -> Floats:
        return self._sizes - np.bincount(self._owners[list(chosen)], minlength=len(self._sizes))

    def _generate(self, chosen: list[int], rounds: int, needed: float = -math.inf) -> float:
        """Solves the program for the open stretches, adding divisions while they promise more."""
        stock, room = self._orders.stock(self._counts[chosen].sum(axis=0)), self._room(chosen)
        lower = np.bincount(chosen, minlength=len(self._pool)).astype(float)
        self._program.set_bounds(lower, np.where((self._by_type <= stock).all(1), np.inf, lower))
        value, shapes = self._program.solve(), np.flatnonzero(room)
        for _ in range(rounds):
            worths = self._price(shapes, stock, self.prices)
            promise = float((worths - self._program.limit_prices[shapes]).clip(0) @ room[shapes])
            ceiling, value = value + promise, self._program.solve()
            if ceiling < needed or promise <= tuning.CONVERGED * abs(value):
                break
        self._index()
        return value

    def _price(self, shapes: Ints, stock: list[int], prices: Floats, spare: float = 0) -> Floats:
        """Adds the best division of each shape at these prices, and returns their worths."""
        price_list, worths = PriceList(self._modules, prices, stock), np.zeros(len(self._shapes))
        dividers: dict[tuple[object, ...], Divider] = {}
        for at in sorted(shapes.tolist(), key=lambda at: -self._shapes[at].length):
            profile, open_start, columns, open_end, length = shape = self._shapes[at]
            if shape[:3] not in dividers:
                self._checkpoint()
                dividers[shape[:3]] = Divider(
                    self._modules, price_list, profile, length, open_start, columns
                )
            if division := dividers[shape[:3]].best(length - spare, open_end):
                self._add(at, division)
                worths[at] = division.worth
        return worths[shapes]

    def _deal(self, room: Floats, stock: list[int], prices: Floats) -> None:
        """Adds divisions that go together: each is made from the stock that the others leave.

        Otherwise all would take the same few scarce stands.
        """
        if np.isfinite(self._orders.most).sum() < tuning.SCARCE_TYPES:
            return
        left = list(stock)
        for at in sorted(
            np.flatnonzero(room).tolist(), key=lambda at: -self._shapes[at].profile.depth
        ):
            profile, open_start, columns, open_end, length = self._shapes[at]
            self._checkpoint()
            price_list = PriceList(self._modules, prices, left)
            divider = Divider(self._modules, price_list, profile, length, open_start, columns)
            if division := divider.best(length, open_end):
                self._add(at, division)
                for spot in division.spots:
                    left[spot.product // SIDES] -= 1

    def _add(self, shape: int, division: Division) -> None:
        orders, columns = self._orders, self._shapes[shape].columns
        products = [spot.product for spot in division.spots]
        counts = np.bincount(products, minlength=len(orders.values)).astype(float)
        value = float(counts @ orders.values) - division.cost
        if columns and orders.discount:
            met = [spot.product for spot in division.spots if meets(spot, columns)]
            value -= orders.discount * orders.values[met].sum()
        if value > self._known.get(key := (shape, counts.tobytes()), -np.inf) + 1e-9:
            self._known[key] = value
            self._pool.append((shape, division, value, counts))
            self._program.add(value, {shape: 1}, orders.rows @ counts)

    def _index(self) -> None:
        self._owners = np.array([entry[0] for entry in self._pool], int)
        self._values = np.array([entry[2] for entry in self._pool])
        counts = np.array([entry[3] for entry in self._pool])
        self._counts = counts.reshape(-1, len(self._orders.values))
        self._by_type = self._orders.by_type(self._counts)
