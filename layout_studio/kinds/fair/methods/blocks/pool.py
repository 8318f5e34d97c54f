"""The divisions found so far for a set of stretches, and the linear program that mixes them."""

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
from layout_studio.kinds.fair.methods.blocks.mix_program import MixProgram
from layout_studio.kinds.fair.methods.blocks.modules import Modules, Profile
from layout_studio.kinds.fair.methods.blocks.orders import SIDES
from layout_studio.kinds.fair.methods.blocks.price_list import PriceList
from layout_studio.kinds.fair.methods.blocks.stretches import Box, Stretch


class _Shape(NamedTuple):
    """Stretches of one shape can take the same divisions."""

    profile: Profile
    open_start: bool
    columns: tuple[Box, ...]
    open_end: bool
    length: float


class Pool:
    """`members` lists the stretches of each shape. The other arrays have a row for each division.

    `owners` are their shapes, and `counts` their products. The first of each shape is empty.
    """

    def __init__(
        self, modules: Modules, stretches: Sequence[Stretch], checkpoint: Checkpoint
    ) -> None:
        self._modules, self._orders, self._checkpoint = modules, modules.orders, checkpoint
        alike = defaultdict(list)
        for one in stretches:
            first, last = one.open_ends[::-1] if one.backwards else one.open_ends
            length = float(f"{one.length:.11g}")
            alike[_Shape(one.profile, first, one.own_columns(), last, length)].append(one)
        self._shapes, self.members = list(alike), list(alike.values())
        self._sizes = np.array([len(members) for members in self.members], float)
        self.program = MixProgram(self._orders, self._sizes)
        self.divisions: list[Division] = []
        self.owners, self.values = np.empty(0, int), np.empty(0)
        self.counts = np.empty((0, len(self._orders.values)))
        self._known: dict[tuple[int, bytes], float] = {}
        self._add([(at, Division((), 0.0, 0.0, 0.0, 0.0)) for at in range(len(alike))])

    def room(self, chosen: Sequence[int]) -> Floats:
        """How many stretches of each shape these divisions leave open."""
        used = np.bincount(self.owners[list(chosen)], minlength=len(self._sizes))
        room: Floats = self._sizes - used
        return room

    def stock(self, chosen: Sequence[int]) -> list[int]:
        return self._orders.stock(self.counts[list(chosen)].sum(axis=0))

    def generate(self, chosen: Sequence[int], rounds: int, needed: float = -math.inf) -> float:
        """Solves the program for the open stretches, adding divisions while they promise more."""
        program, stock, room = self.program, self.stock(chosen), self.room(chosen)
        lower = np.bincount(np.array(chosen, int), minlength=len(self.values)).astype(float)
        in_stock = (self._orders.by_type(self.counts) <= stock).all(axis=1)
        program.set_bounds(lower, np.where(in_stock, np.inf, lower))
        value, shapes = program.solve(), np.flatnonzero(room)
        for _ in range(rounds):
            worths = self.divide(shapes, stock, program.prices)
            promise = float((worths - program.limit_prices).clip(0) @ room)
            ceiling, value = value + promise, program.solve()
            if ceiling < needed or promise <= tuning.CONVERGED * abs(value):
                break
        return value

    def divide(self, shapes: Ints, stock: list[int], prices: Floats, spare: float = 0) -> Floats:
        """Adds the best division of these shapes at these prices. Returns each shape's worth."""
        price_list, worths = PriceList(self._modules, prices, stock), np.zeros(len(self._shapes))
        dividers: dict[tuple[object, ...], Divider] = {}
        found = []
        for at in sorted(shapes.tolist(), key=lambda at: -self._shapes[at].length):
            profile, open_start, columns, open_end, length = shape = self._shapes[at]
            if shape[:3] not in dividers:
                self._checkpoint()
                dividers[shape[:3]] = Divider(
                    self._modules, price_list, profile, length, open_start, columns
                )
            if division := dividers[shape[:3]].best(length - spare, open_end):
                found.append((at, division))
                worths[at] = division.worth
        self._add(found)
        return worths

    def deal(self, prices: Floats) -> None:
        """Adds divisions that go together: each is made from the stock that the others leave.

        Otherwise all would take the same few scarce stands. The deepest bands choose first.
        """
        left = self.stock([])
        for at in np.argsort([-shape.profile.depth for shape in self._shapes], kind="stable"):
            known = len(self.divisions)
            self.divide(np.array([at]), list(left), prices)
            for spot in self.divisions[-1].spots if len(self.divisions) > known else ():
                left[spot.product // SIDES] -= 1

    def _add(self, found: Sequence[tuple[int, Division]]) -> None:
        orders, new = self._orders, []
        for shape, division in found:
            products = np.array([spot.product for spot in division.spots], int)
            counts = np.bincount(products, minlength=len(orders.values)).astype(float)
            value = float(counts @ orders.values) - division.cost
            if (columns := self._shapes[shape].columns) and orders.discount:
                met = [spot.product for spot in division.spots if meets(spot, columns)]
                value -= orders.discount * orders.values[met].sum()
            if value > self._known.get(key := (shape, counts.tobytes()), -np.inf) + 1e-9:
                self._known[key] = value
                self.divisions.append(division)
                self.program.add(value, {shape: 1}, orders.rows @ counts)
                new.append((shape, value, counts))
        if new:
            owners, values, products = map(np.array, zip(*new, strict=True))
            self.owners, self.values = (
                np.append(self.owners, owners),
                np.append(self.values, values),
            )
            self.counts = np.vstack([self.counts, products])
