"""What a set of bands could earn, if stands could be cut at will: a small linear program.

It knows each depth's total length and number of block ends, and takes about a millisecond.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.mix_program import MixProgram
from layout_studio.kinds.fair.methods.blocks.modules import Module, Modules, Profile
from layout_studio.kinds.fair.methods.blocks.orders import SIDES


class Estimate:
    """A supply has a row for each of `profiles`: its length, and its number of open ends."""

    def __init__(self, modules: Modules) -> None:
        self._modules = modules
        self.profiles = {profile: at for at, profile in enumerate(modules.whole)}
        names: list[Hashable] = [
            (one, what) for one in self.profiles for what in ("length", "ends")
        ]
        names += [(depth, what) for depth in modules.rows for what in ("length", "ends")]
        self._limits = {name: at for at, name in enumerate(names)}
        self._program = MixProgram(modules.orders, np.zeros(len(names)))
        self._spanning: list[tuple[int, Profile, Module]] = []
        self._slopes = np.empty((0, 2 * len(self.profiles)))
        self._heights = np.empty(0)
        self._more = np.zeros(len(modules.orders.rows))
        gap = modules.gap / modules.scale
        for profile, whole in modules.whole.items():
            self._spanning += [(self._add_module(profile, one), profile, one) for one in whole]
            cost = tuning.GAP_COST * modules.gap * profile.depth * modules.orders.rate
            self._add([((profile, "length"), gap), ((profile, "ends"), -2)], -cost)
            for pair in modules.splits.get(profile, ()):
                for what in ("length", "ends"):
                    self._add([((profile, what), 1), *(((depth, what), -1) for depth in pair)], 0)
        for depth, row in modules.rows.items():
            for module in row:
                self._add_module(depth, module)

    def no_supply(self) -> Floats:
        return np.zeros((len(self.profiles), 2))

    def insist(self, counts: Floats) -> None:
        """Asks for more of whatever a real plan lacks: scraps of band do not add up to a stand."""
        orders = self._modules.orders
        lacking = orders.rows @ counts < orders.lower - 1e-9
        self._more = np.minimum(self._more + tuning.INSISTENCE * lacking, tuning.MOST_INSISTENCE)
        self._program.ask_for_more(self._more)
        self._slopes, self._heights = self._slopes[:0], self._heights[:0]

    def ceiling(self, supply: Floats) -> float:
        """No less than `value`, and much quicker: earlier answers' prices bound it from above."""
        return float((self._heights + self._slopes @ self._scaled(supply)).min(initial=np.inf))

    def value(self, supply: Floats) -> float:
        limits = self._scaled(supply)
        self._program.set_limits(limits)
        value = self._program.solve()
        slope = self._program.limit_prices[: len(limits)]
        self._slopes = np.vstack([self._slopes[-tuning.REMEMBERED_PRICES :], slope])
        self._heights = np.append(
            self._heights[-tuning.REMEMBERED_PRICES :], value - slope @ limits
        )
        return value

    @property
    def prices(self) -> Floats:
        """Those of the last `value`."""
        return self._program.prices

    def long_orders(self, supply: Floats) -> dict[Profile, list[float]]:
        """The lengths of the ordered stands that are likely to span each depth."""
        self.value(supply)
        lengths: dict[Profile, list[float]] = defaultdict(list)
        for column, profile, module in self._spanning:
            if self._modules.orders.least[module.spots[0].product // SIDES] > 0:
                lengths[profile] += [module.length] * int(self._program.amounts[column] + 0.7)
        return lengths

    def _scaled(self, supply: Floats) -> Floats:
        return (supply / (self._modules.scale, 1)).ravel()

    def _add_module(self, host: Hashable, module: Module) -> int:
        orders = self._modules.orders
        counts = np.bincount([spot.product for spot in module.spots], minlength=len(orders.values))
        uses = [
            ((host, "length"), module.length / self._modules.scale),
            ((host, "ends"), module.first + module.last),
        ]
        return self._add(uses, float(counts @ orders.values) - module.cost, orders.rows @ counts)

    def _add(
        self, uses: Iterable[tuple[Hashable, float]], value: float, activity: Floats | None = None
    ) -> int:
        amounts: dict[int, float] = defaultdict(float)
        for name, amount in uses:
            amounts[self._limits[name]] += amount
        return self._program.add(value, amounts, activity)
