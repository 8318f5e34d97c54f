"""The modules that are in stock, with their values at one set of prices.

A stock is one integer with a field of bits for each type, so that a single subtraction takes a
module's stands from it. Each field's top bit is a guard, which clears if the field runs out. Three
more fields hold what a block may still take: stands in either row, and length.
"""

import statistics
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.methods.blocks.modules import Module, Modules, Profile
from layout_studio.kinds.fair.methods.blocks.orders import SIDES

_BITS = 16
_GUARD = 1 << _BITS - 1
_BLOCK_FIELDS = 3
_GRAINS_PER_SIDE = 6  # Positions closer than this part of the smallest side count as one.


class Offer(NamedTuple):
    """`uses` is what it takes from the stock in the front row, the back row, or across both."""

    length: float
    value: float
    discount: float
    uses: tuple[int, int, int]
    module: Module


class PriceList:
    def __init__(self, modules: Modules, prices: Floats, stock: Sequence[int]) -> None:
        self._modules, self._prices, self._left = modules, prices.tolist(), stock
        orders = modules.orders
        self.grain = orders.smallest / _GRAINS_PER_SIDE
        self.guards = _packed([_GUARD] * (_BLOCK_FIELDS + len(stock)))
        self._stock = _packed([0] * _BLOCK_FIELDS + list(stock)) | self.guards
        count = min(modules.every or _GUARD, _GUARD - 1)
        longest = int(modules.longest / self.grain + 1e-6)
        self._block = {
            wall: _packed([_GUARD + count, _GUARD + count, _GUARD + min(grains, _GUARD - 1)])
            for wall, grains in ((False, longest), (True, _GUARD))
        }
        rates = [
            self._prices[kind * SIDES + one.open_sides - 1] / one.area
            for kind, one in enumerate(orders.types)
            if stock[kind]
        ]
        self.rate = statistics.median(rates or [0.0])  # What a unit of floor usually earns.
        self.whole = cache(lambda profile, first: self._offers(modules.whole[profile], first))
        self.row = cache(lambda depth, first: self._offers(modules.rows[depth], first))

    def stock(self, profile: Profile) -> int:
        return self.new_block(self._stock, profile)

    def new_block(self, stock: int, profile: Profile) -> int:
        shift = _BLOCK_FIELDS * _BITS
        return stock >> shift << shift | self._block[profile.wall]

    def _offers(self, modules: Sequence[Module], first: bool) -> list[Offer]:
        """Those that begin a block, or those that do not; the shortest first."""
        orders, offers = self._modules.orders, []
        for module in modules:
            spots = module.spots
            if module.first == first and self._left[kind := spots[0].product // SIDES] >= len(
                spots
            ):
                value = sum([self._prices[spot.product] for spot in spots]) - module.cost
                if value < 0 < module.cost:
                    continue
                stands = len(spots) << (_BLOCK_FIELDS + kind) * _BITS
                front = 1 + (int(module.length / self.grain + 1e-6) << 2 * _BITS)
                uses = stands + front, stands + (1 << _BITS), stands + front + (1 << _BITS)
                discount = orders.discount and orders.discount * orders.values[spots[0].product]
                offers.append(Offer(module.length, value, float(discount), uses, module))
        return sorted(offers, key=lambda offer: offer.length)


def _packed(fields: Sequence[int]) -> int:
    return sum(field << at * _BITS for at, field in enumerate(fields))
