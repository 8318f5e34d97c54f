"""What the first layout needs to know about the items, as arrays."""

import math
from collections import defaultdict
from collections.abc import Sequence
from operator import ge, sub

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.first_layout.tuning import (
    DENSITY_POWER,
    LEAST_SUPPORT,
    VALUE_POWER,
)
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import fit_table, most_pieces, turn_rows

CARRIES_NOTHING = -1.0  # A limit of 0 would let items without a mass stand on it.
_ROUNDING = 1 + 1e-10


class ItemArrays:
    """`owners`, `sizes`, `pressures` and `strengths` are by turn; the other arrays by item.

    An item keeps its widest gap towards all others. Only on a `line` is each pair's own gap used.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, problem = instance, instance.problem
        self.up, self.time = problem.up_axis, problem.time_axis
        self.clearances = problem.clearances
        self.support = max(problem.support, LEAST_SUPPORT)
        self.level_axes = [axis for axis in range(problem.dimensions) if axis != self.up]
        self.owners, self.sizes = turn_rows(instance, range(len(problem.items)))
        self.first_turns = np.cumsum([0, *map(len, instance.turns)])
        self.shortest = (self.sizes.min(axis=0) - instance.tolerance).tolist()
        self.volumes = np.array([item.volume for item in problem.items], float)
        self.masses = np.array([item.mass for item in problem.items], float)
        self.worths = np.array([item.worth for item in problem.items], float)
        self.payloads = np.array([one.payload for one in problem.containers]) * _ROUNDING
        self.fits = fit_table(instance) & (self.masses <= self.payloads[:, None])
        self.line = bool(instance.gaps) and problem.dimensions == 1 and self.up is None
        self.followers: dict[int, dict[int, float]] = defaultdict(dict)
        self.gaps_before = np.full((len(problem.items), problem.dimensions), self.clearances, float)
        self.gaps_after = self.gaps_before.copy()
        if instance.gaps:
            (before, after), gaps = np.array(list(instance.gaps)).T, list(instance.gaps.values())
            np.maximum.at(self.gaps_after, before, gaps)
            np.maximum.at(self.gaps_before, after, gaps)
        for (one, other), (gap, *_) in instance.gaps.items() if self.line else ():
            self.followers[one][other] = gap
        limits = self._limits()
        self.limits_stacking = bool(np.isfinite(limits).any())
        areas = self.sizes[:, self.level_axes].prod(axis=1)
        self.pressures = self.masses[self.owners] / areas + 1e-100  # Never 0: it is divided by.
        self.strengths = limits[self.owners] / areas
        self.priorities, self.most_pieces = self._priorities(), most_pieces(instance)

    def may_fit(self, low: Sequence[float], high: Sequence[float]) -> bool:
        """False if a space is too narrow for every item."""
        return all(map(ge, map(sub, high, low), self.shortest))

    def _limits(self) -> Floats:
        """The mass that each item carries."""
        problem, up = self.instance.problem, self.up
        if up is None:
            return np.full(len(problem.items), math.inf)
        given = [item.max_mass_above for item in problem.items]
        limits = np.array([math.inf if kg is None else kg * _ROUNDING for kg in given])
        if not problem.may_stack and problem.support:
            limits[:] = 0
        for (before, _), gap in self.instance.gaps.items():
            if gap[up] != self.clearances[up]:  # How high its top lies depends on what comes next.
                limits[before] = 0
        return np.where(limits > 0, limits, CARRIES_NOTHING)

    def _priorities(self) -> Floats:
        """How much each item is preferred, whatever the space."""
        densities = self.masses / self.volumes
        priorities: Floats = (0.1 + densities / (densities.mean() or 1)) ** DENSITY_POWER
        if self.instance.problem.maximises:
            by_volume = self.volumes / self.instance.room.prod(axis=1).max()
            takes = np.maximum(by_volume, self.masses / (self.payloads.max() or 1))
            gains = self.worths / takes
            priorities *= (gains / (gains.max() or 1) + 1e-9) ** VALUE_POWER
        return priorities
