"""The objective in forms that HiGHS can be trusted with.

Its tolerances are absolute, so it overlooks a rate that is far below the others. Rates that span
too much are taken tier by tier: those above the tier are cut down to its top, and those below it
are left out. Measured from each variable's cheaper end, either only lowers the cost, so each tier
gives a bound. The lowest tier's is exact if the best layout pays none of the rates above it.
"""

import math
from dataclasses import dataclass

from layout_studio.kinds.boxes.methods.milp.tuning import OVERLOOKED, WIDEST_SPREAD
from layout_studio.solving.linear import Expression, Variable, model_unit


@dataclass(frozen=True)
class Tier:
    """The sum of `terms` is minimised. Times `unit`, and with `offset`, it is at most the cost."""

    terms: list[tuple[Variable, float]]
    unit: float
    offset: float

    def bound(self, least_sum: float) -> float:
        return least_sum * self.unit + self.offset


def tiers_of(cost: Expression) -> list[Tier]:
    """From the lowest up. There is only one for all but extreme problems."""
    rates = [(one, rate) for one, rate in cost.items() if rate and one.lowBound < one.upBound]
    parts = [cost.constant, *(rate * _cheaper_end(one, rate) for one, rate in cost.items())]
    base = math.fsum(parts) - 1e-15 * math.fsum(map(abs, parts))  # Less their rounding.
    sizes, tiers = sorted(abs(rate) for _, rate in rates), list[Tier]()
    while sizes:
        least, most = sizes[0], min(sizes[-1], sizes[0] * WIDEST_SPREAD)
        unit = min(model_unit(most), model_unit(64 * least))
        terms = [
            (one, math.copysign(min(abs(rate), most), rate) / unit)
            for one, rate in rates
            if abs(rate) >= least
        ]
        at_best = math.fsum(weight * _cheaper_end(one, weight) for one, weight in terms)
        # What a higher tier overlooks may be more than all of the rates below it.
        tiers.append(Tier(terms, unit, base - unit * (at_best + OVERLOOKED * bool(tiers))))
        sizes = [size for size in sizes if size > most]
    return tiers or [Tier([], 1.0, base)]


def _cheaper_end(variable: Variable, rate: float) -> float:
    return float(variable.lowBound if rate > 0 else variable.upBound)
