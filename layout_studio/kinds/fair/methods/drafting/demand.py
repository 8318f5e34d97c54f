"""How far a set of stands is from the counts, shares and orders, and what would help."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.drafting.draft import SIDES
from layout_studio.kinds.fair.methods.seating.instance import spare_stands
from layout_studio.kinds.fair.problem import FairProblem, StandType

# A missing stand counts as so many stands off a share, since making room for it upsets the shares.
_MISSING = 10
_ROUNDING = 1e-9


class Product(NamedTuple):
    """A type, by its index, with at least so many open sides."""

    kind: int
    sides: int


class Demand:
    """A stock counts stands, with a row for each type.

    Its first columns count the free stands with at least 1 to 4 open sides, and the last one all.
    A fair without types has one, whose name is None.
    """

    def __init__(self, problem: FairProblem, fixed: Sequence[Placement]) -> None:
        plain = StandType(id="stand", size=(problem.stand.depth, problem.stand.frontage))
        self.types = problem.stand_types or (plain,)
        self.names: list[str | None] = [*problem.types] or [None]
        self._tolerance = problem.mix_tolerance
        self._least = np.array([one.least for one in self.types])
        self._most = np.array([np.inf if one.most is None else one.most for one in self.types])
        self._shares = np.array([np.nan if one.share is None else one.share for one in self.types])
        self._orders = np.zeros((len(self.types) + 1, SIDES), int)
        settled = {stand.exhibitor for stand in fixed}
        for one in problem.exhibitors:
            if one.id not in settled:
                self._orders[self.names.index(one.type) if one.type else -1, : one.open_sides] += 1

    def kind_of(self, stand: Placement) -> int:
        return self.names.index(stand.type) if stand.type in self.names else 0

    def stock(self, stands: Sequence[Placement], open_sides: Sequence[int] | Ints) -> Ints:
        stock = np.zeros((len(self.types) + 1, SIDES + 1), int)
        for stand, sides in zip(stands, open_sides, strict=True):
            stock[self.kind_of(stand), : 0 if stand.fixed else sides] += 1
            stock[self.kind_of(stand), -1] += 1
        return stock

    def one(self, product: Product) -> Ints:
        stock = np.zeros((len(self.types) + 1, SIDES + 1), int)
        stock[product.kind, : product.sides] = stock[product.kind, -1] = 1
        return stock

    def shortfall(self, stock: Ints) -> float:
        """0 if every count, share and order is met."""
        counts, total = stock[:-1, -1], stock[:, -1].sum()
        leeway = max(1, self._tolerance * total) + _ROUNDING
        off = np.fmax(np.abs(counts - self._shares * total) - leeway, 0).sum()
        beyond = np.maximum(self._least - counts, counts - self._most).clip(0).sum()
        spare = spare_stands(stock[:, :-1], self._orders).clip(None, 0)
        # The last row repeats what the types lack.
        unseated = -spare[:-1].sum() - (spare[-1] * (self._orders[-1] > 0)).sum()
        return float(off + _MISSING * (beyond + unseated))

    def missing(self, stock: Ints) -> list[Product]:
        """What counts and orders still call for, the hardest to place first."""
        products = set(map(self._product, np.flatnonzero(stock[:-1, -1] < self._least).tolist()))
        spare = spare_stands(stock[:, :-1], self._orders)
        for kind, sides in np.argwhere(spare[:-1] < 0).tolist():
            products.add(self._product(kind, sides + 1))
        ordered = sorted(products, key=lambda one: (-one.sides, -self.types[one.kind].area, one))
        for sides in np.flatnonzero((spare[-1] < 0) & (self._orders[-1] > 0))[::-1].tolist():
            ordered += [self._product(kind, sides + 1) for kind in self._by_need(stock)]
        return [one for one in ordered if stock[one.kind, -1] < self._most[one.kind]]

    def wanted(self, stock: Ints) -> list[Product]:
        """What may be added without making matters worse, the most needed first."""
        now = self.shortfall(stock) + _ROUNDING
        usual = [self._product(kind) for kind in self._by_need(stock)]
        harmless = [one for one in usual if self.shortfall(stock + self.one(one)) <= now]
        return list(dict.fromkeys([*self.missing(stock), *harmless]))

    def behind(self, stock: Ints) -> list[Product]:
        """The types that have less than their share, or no share."""
        deficits = self._shares * (stock[:, -1].sum() + 1) - stock[:-1, -1]
        return [self._product(kind) for kind in self._by_need(stock) if not deficits[kind] <= 0]

    def _by_need(self, stock: Ints) -> list[int]:
        """Those furthest behind their share come first, and then those that earn most per front."""
        counts = stock[:-1, -1]
        deficits = np.nan_to_num(self._shares * (counts.sum() + 1) - counts)
        rates = [one.list_price / one.size[1] for one in self.types]
        kinds = np.flatnonzero(counts < self._most).tolist()
        return sorted(kinds, key=lambda kind: (-deficits[kind], -rates[kind]))

    def _product(self, kind: int, sides: int = 1) -> Product:
        return Product(int(kind), max(sides, self.types[kind].open_sides))
