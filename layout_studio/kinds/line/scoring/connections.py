"""A line's links, measured on a layout."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout
from layout_studio.core.units import extra_decimals
from layout_studio.kinds.line.problem import LineProblem


@dataclass(frozen=True, eq=False)
class Connections:
    """One row per link. `ends` are the two centres, NaN for an item that is not placed."""

    rates: Floats
    ends: Floats
    depths: Floats

    @classmethod
    def of(cls, problem: LineProblem, layout: Layout) -> Self:
        placed = {placement.item: placement.center[0] for placement in layout.placements}
        centers = [placed.get(item.id, np.nan) for item in problem.items]
        centers += [zone.center if zone.enabled else np.nan for zone in problem.zones]
        depths = [item.depth for item in problem.items] + [zone.depth for zone in problem.zones]
        pairs, rates = problem.link_arrays()
        return cls(rates, np.array(centers)[pairs], np.array(depths)[pairs])

    @property
    def lengths(self) -> Floats:
        return np.nan_to_num(np.abs(self.ends[:, 0] - self.ends[:, 1]))

    @property
    def costs(self) -> Floats:
        return self.rates * self.lengths

    @property
    def cost_across(self) -> float:
        """Each link also runs from both centres to the line, wherever things stand."""
        return float(self.rates @ self.depths.sum(axis=1) / 2)

    def crossing(self) -> tuple[Floats, Floats]:
        """Points of the line, and the cost per unit of length that passes between each two."""
        whole = ~np.isnan(self.ends).any(axis=1)
        points, places = np.unique(np.sort(self.ends[whole]).ravel(), return_inverse=True)
        steps = np.column_stack([self.rates[whole], -self.rates[whole]]).ravel()
        loads = np.bincount(places, steps, len(points)).cumsum()[:-1]
        return points, loads.round(9 + extra_decimals(self.rates.max(initial=0)))
