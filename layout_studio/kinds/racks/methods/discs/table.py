"""The problem as bare discs, and the way from a state of the search back to a layout."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout
from layout_studio.kinds.racks.methods.discs.squeeze import Balance, Discs, discs_of, least_apart
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.solving.run import Run

SMALL = 0.45  # Of the typical radius.
FILLER_SHARE = 0.012  # Of the area, and of the mass if that counts.


def height_offset(instance: Instance) -> float:
    """On one rack, no layout changes how far the centre of mass is above its target."""
    return instance.height_offset(np.zeros(len(instance), np.int64))


@dataclass(frozen=True, eq=False)
class Table:
    """Discs by falling radius, grown by half the clearance, in units of their typical radius.

    `order` gives each disc's index among the problem's items.
    """

    instance: Instance
    order: Ints
    unit: float
    radii: Floats
    masses: Floats
    balance: Balance

    @classmethod
    def of(cls, instance: Instance) -> Self:
        problem = instance.problem
        radii = instance.reaches + problem.clearance / 2
        order = np.argsort(-radii, kind="stable")
        unit = math.sqrt(np.mean(radii**2))
        balance = _balance(instance, unit)
        return cls(instance, order, unit, radii[order] / unit, instance.masses[order], balance)

    def discs(self, count: int) -> Discs:
        return discs_of(self.radii[:count], self.masses[:count], self.balance)

    @property
    def large(self) -> int:
        """How many discs shape a packing. The rest are expected to fit into its vacancies."""
        amounts = [self.radii**2, self.masses] if any(self.balance) else [self.radii**2]
        matters = self.radii > SMALL
        for amount in amounts:
            matters |= np.cumsum(amount[::-1])[::-1] > FILLER_SHARE * amount.sum()
        return int(matters.sum())

    def state_of(self, layout: Layout) -> Floats:
        """NaN for the discs that the layout lacks."""
        racks, poses = self.instance.read(layout.placements)
        poses[racks < 0] = math.nan
        return self._state(poses[self.order, :2] / self.unit)

    def offer(self, run: Run, state: Floats) -> None:
        """Offer the state, spread until no overlap is left and shifted into balance."""
        centers = state[:-1].reshape(-1, 2)
        if not (np.isfinite(centers).all() and (apart := least_apart(self.radii, state))):
            return
        centers = self._balanced(centers / (apart if len(centers) > 1 else 1))
        if run.improves(self._needed_radius(self._state(centers)[-1])):
            poses = np.zeros((len(centers), 3))
            poses[self.order, :2] = centers * self.unit
            run.offer(self.instance.placements(np.zeros(len(centers), np.int64), poses))

    def _balanced(self, centers: Floats) -> Floats:
        x, y, hold_x, hold_y, tolerance = self.balance
        offset = (np.average(centers, axis=0, weights=self.masses) - (x, y)) * (hold_x, hold_y)
        distance = math.hypot(*offset)
        return centers - offset * (1 - tolerance / distance) if distance > tolerance else centers

    def _state(self, centers: Floats) -> Floats:
        return np.append(centers, (np.hypot(*np.nan_to_num(centers).T) + self.radii).max())

    def _needed_radius(self, radius: float) -> float:
        problem = self.instance.problem
        return radius * self.unit - problem.clearance / 2 + problem.wall_clearance


def _balance(instance: Instance, unit: float) -> Balance:
    problem = instance.problem
    if problem.tolerance is None:
        return Balance()
    x, y, _ = problem.target
    level = math.sqrt(max(0.0, problem.tolerance**2 - height_offset(instance) ** 2))
    holds = float(x is not None), float(y is not None)
    return Balance((x or 0) / unit, (y or 0) / unit, *holds, level / unit)
