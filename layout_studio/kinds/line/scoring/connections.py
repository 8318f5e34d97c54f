"""A line's links, measured on a layout."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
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
        pairs, rates, depths = link_arrays(problem)
        return cls(rates, np.array(centers)[pairs], depths)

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


@dataclass(frozen=True, eq=False)
class _Same:
    """A cache key for one problem object; hashing its content would take as long as the work."""

    problem: LineProblem

    def __hash__(self) -> int:
        return id(self.problem)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.problem is self.problem


def link_arrays(problem: LineProblem) -> tuple[Ints, Floats, Floats]:
    """For each link: the places of its ends among the problem's ids, its rate and their depths."""
    return _link_arrays(_Same(problem))


@lru_cache(maxsize=4)
def _link_arrays(key: _Same) -> tuple[Ints, Floats, Floats]:
    problem = key.problem
    index = {name: at for at, name in enumerate(problem.ids())}
    ends = [index[k.source] for k in problem.links], [index[k.target] for k in problem.links]
    depths = np.array([i.depth for i in problem.items] + [z.depth for z in problem.zones])
    pairs = np.column_stack(ends).astype(np.int64)
    on = np.array(
        [True] * len(problem.items) + [zone.enabled for zone in problem.zones], dtype=bool
    )
    rates = np.array([link.cost for link in problem.links]) * on[pairs].all(axis=1)
    return pairs, rates, depths[pairs]
