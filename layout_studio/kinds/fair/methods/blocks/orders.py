"""What is for sale, and the limits on the mix as linear rows.

A product is a type with a number of open sides. Its index is `product(type, sides)`.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Placement
from layout_studio.core.units import counted
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.problem import FairProblem, StandType

SIDES = 4
_PLENTY = 2000  # More stands of a type than one stretch can hold.
_Row = tuple[Floats, float, float, float, str]  # Weights, least, most, cost of missing, name.


def product(kind: int, sides: int) -> int:
    return kind * SIDES + sides - 1


class Orders:
    """`lower <= rows @ counts <= upper`, for the counts of the products that are still to place.

    Values are scaled so that the dearest type earns 1 for a square of the smallest side.
    """

    def __init__(
        self, problem: FairProblem, fixed: Sequence[Placement], aisle: float, floor: float
    ) -> None:
        plain = StandType(id="stand", size=(problem.stand.depth, problem.stand.frontage), price=1)
        self.types = problem.stand_types or (plain,)
        self.smallest = min(min(one.size) for one in self.types)
        self.areas = np.array([one.area for one in self.types])
        self.rate = 1 / self.smallest**2
        premium = problem.side_premium if problem.stand_types else 0.0
        self.discount = problem.column_discount if problem.stand_types else 0.0
        prices = np.array([one.list_price for one in self.types], float)
        prices = prices if prices.any() else self.areas  # Free stands still fill the hall.
        prices = prices * self.rate / (prices / self.areas).max()
        steering = min(premium, tuning.STEERING_PREMIUM)
        self.values = np.outer(prices, 1 + steering * np.arange(SIDES)).ravel()

        seated = {stand.exhibitor for stand in fixed}
        self._waiting = [one for one in problem.exhibitors if one.id not in seated]
        had = Counter(stand.type for stand in fixed)
        self._had = np.array([had[one.id] for one in self.types], float)
        asked = Counter(one.type for one in self._waiting)
        self.least = np.array([max(t.least - had[t.id], asked[t.id]) for t in self.types])
        self.most = np.array([np.inf if t.most is None else t.most - had[t.id] for t in self.types])
        self.most = self.most.clip(0)
        taken = np.array([(t.size[0] + aisle) * (t.size[1] + aisle) for t in self.types])
        self._costs = tuning.SHORTFALL_COST * self.rate * taken
        rows = [
            *self._counts(),
            *self._shares(problem.mix_tolerance, len(fixed), floor),
            *self._open_sides(),
        ]
        self.rows = np.array([row[0] for row in rows]).reshape(-1, len(self.values))
        self.names = [row[4] for row in rows]
        self.lower, self.upper, self.costs = (np.array([r[at] for r in rows]) for at in (1, 2, 3))

    def penalty(self, activity: Floats) -> Floats:
        """The cost of missing the limits, for one `rows @ counts` or for a stack of them."""
        missed = np.maximum(self.lower - activity, activity - self.upper)
        cost: Floats = np.where(missed > 1e-9, missed + 0.1, 0.0) @ self.costs
        return cost

    def by_type(self, counts: Floats) -> Floats:
        totals: Floats = counts.reshape(*counts.shape[:-1], -1, SIDES).sum(axis=-1)
        return totals

    def stock(self, counts: Floats) -> list[int]:
        """How many more of each type may be placed."""
        return [int(left) for left in (self.most - self.by_type(counts)).clip(0, _PLENTY)]

    def _weights(self, kind: int | None, sides: int = 1) -> Floats:
        """1 for the products of this type, or of any, with at least so many open sides."""
        weights = np.zeros((len(self.types), SIDES))
        weights[slice(None) if kind is None else kind, sides - 1 :] = 1
        return weights.ravel()

    def _counts(self) -> Iterator[_Row]:
        for kind, one in enumerate(self.types):
            name = f'the number of "{one.id}"'
            yield self._weights(kind), self.least[kind], self.most[kind], self._costs[kind], name

    def _shares(self, tolerance: float, fixed: int, floor: float) -> Iterator[_Row]:
        """A share may be off by the tolerance or by one stand: whichever is likely to be more."""
        usual = np.average(
            [one.area for one in self.types], weights=[one.share or 0.01 for one in self.types]
        )
        likely = min(floor / 2 / usual, self.most.sum() + fixed)
        margin, spare = (tolerance, 0) if tolerance * likely >= 1 else (0.0, 1)
        for kind, one in enumerate(self.types):
            if one.share is None:
                continue
            low, high = one.share - margin, one.share + margin
            own, every, had = self._weights(kind), self._weights(None), self._had[kind]
            cost, name = self._costs[kind], f'the share of "{one.id}"'
            yield own - low * every, low * fixed - had - spare, np.inf, cost, name
            yield own - high * every, -np.inf, high * fixed - had + spare, cost, name

    def _open_sides(self) -> Iterator[_Row]:
        """Enough stands for the exhibitors who need so many open sides, by type and in all."""
        kinds: dict[str | None, int] = {one.id: at for at, one in enumerate(self.types)}
        for name, sides in dict.fromkeys((one.type, one.open_sides) for one in self._waiting):
            rivals = [one for one in self._waiting if name in (None, one.type)]
            wanted = sum(one.open_sides >= sides for one in rivals)
            cost = self._costs[kinds[name]] if name else self._costs.max()
            wish = counted(wanted, "stand") + (f' of "{name}"' if name else "")
            wish += f" with {sides} open sides or more" if sides > 1 else " for the exhibitors"
            yield self._weights(kinds.get(name), sides), wanted, np.inf, cost, f"the {wish}"
