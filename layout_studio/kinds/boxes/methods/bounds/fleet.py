"""The least that the containers can cost which hold all items."""

import itertools
import math

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.bounds import tuning
from layout_studio.kinds.boxes.methods.bounds.shares import shares_of
from layout_studio.kinds.boxes.methods.bounds.tuning import ROUNDING
from layout_studio.kinds.boxes.methods.divisors import exact_unit
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.supply import sorts_of


def least_fleet_cost(instance: Instance) -> float:
    """0 where nothing is known, as when no fleet is large enough."""
    problem = instance.problem
    pieces = sum(item.quantity for item in problem.items)
    if not pieces or not any(one.cost and one.quantity for one in problem.containers):
        return 0.0
    fleet = _Fleet(instance, pieces)
    return fleet.rounded_up(fleet.fractional_cost()) if fleet.fits.any(axis=0).all() else 0.0


class _Fleet:
    """`shares` has a table for each container: a row per way of sharing, a column per sort."""

    def __init__(self, instance: Instance, pieces: int) -> None:
        problem = instance.problem
        homes = [at for at, one in enumerate(problem.containers) if one.quantity]
        self.wanted = problem.containers_used
        self.costs = np.array([problem.containers[at].cost for at in homes])
        self.copies = np.array(
            [min(problem.containers[at].quantity, pieces) for at in homes], float
        )
        quantities = np.array([item.quantity for item in problem.items], float)
        unread = "max_mass_above", "position_cost"
        sorts = sorts_of(instance, np.flatnonzero(quantities).tolist(), ignoring=unread)
        self.counts = np.array([quantities[sort].sum() for sort in sorts])
        items = np.array([sort[0] for sort in sorts])
        masses = np.array([problem.items[item].mass for item in items])
        self.shares = [
            _with_mass(
                shares_of(instance, items, self.counts, at, tuning.MOST_PRODUCTS // len(homes)),
                masses,
                problem.containers[at].max_mass,
            )
            for at in homes
        ]
        self.fits = np.array([np.isfinite(table).all(axis=0) for table in self.shares])
        self.capacities = _capacities(instance, homes)

    def fractional_cost(self) -> float:
        """The cost if parts of containers could be hired."""
        if len(self.costs) == 1:
            return float(self.costs[0] * (self.shares[0] * self.counts).sum(axis=1).max())
        if self.fits.sum() <= tuning.MOST_COLUMNS:
            return self._by_linear_program()
        return max(self._by_cheapest_share(way) for way in range(2))

    def _by_cheapest_share(self, way: int) -> float:
        shares = np.where(self.fits, [table[way] for table in self.shares], 0)
        prices = np.where(self.fits, shares * self.costs[:, None], math.inf)
        return float(prices.min(axis=0) @ self.counts)

    def _by_linear_program(self) -> float:
        """Deals each sort out to kinds of container, which must suffice in every way."""
        from layout_studio.solving.highs import new_highs

        highs, sorts = new_highs(), len(self.counts)
        unit = max(self.costs[self.costs > 0].min(), self.costs.max() / tuning.WIDEST_SPREAD)
        highs.addRows(sorts, self.counts, self.counts, 0, [], [], [])
        rows_of = []
        for table, fits, cost, copies in zip(
            self.shares, self.fits, self.costs / unit, self.copies, strict=True
        ):
            ways = table[: tuning.WAYS_IN_PROGRAM]
            rows = highs.getNumRow() + np.arange(len(ways))
            rows_of.append(rows)
            highs.addRows(len(ways), np.zeros(len(ways)), np.full(len(ways), np.inf), 0, [], [], [])
            highs.addCol(cost, 0, copies, len(ways), rows, np.ones(len(ways)))
            for sort in np.flatnonzero(fits):
                highs.addCol(0, 0, np.inf, len(ways) + 1, [sort, *rows], [1, *-ways[:, sort]])
        highs.run()
        if not (solution := highs.getSolution()).dual_valid:
            return 0.0
        duals = np.array(solution.row_dual).clip(0) * unit
        return self._by_prices([duals[rows] for rows in rows_of])

    def _by_prices(self, prices: list[Floats]) -> float:
        """Each piece pays for its shares where that is least, less what containers would gain.

        This Lagrangian bound holds for any prices, and so whatever the tolerances of HiGHS hide.
        """
        charges = [
            np.where(fits, ways @ np.where(fits, table[: len(ways)], 0), math.inf)
            for ways, table, fits in zip(prices, self.shares, self.fits, strict=True)
        ]
        paid = float(np.min(charges, axis=0) @ self.counts)
        gains = (np.array([ways.sum() for ways in prices]) - self.costs).clip(0)
        return max(0.0, paid * (1 - ROUNDING) - float(gains @ self.copies))

    def rounded_up(self, cost: float) -> float:
        """The least that whole containers can cost, given that they cost this much or more."""
        cost *= 1 - 10 * ROUNDING
        if math.prod(int(most) + 1 for most in self.copies) <= tuning.MOST_FLEETS:
            return self._cheapest_listed(cost)
        cheapest = np.argsort(self.costs)
        taken = poured(self.wanted or self._fewest(), self.copies[cheapest])
        cost = max(cost, float(taken @ self.costs[cheapest]))
        unit = self.costs[0] if len(self.costs) == 1 else exact_unit(self.costs)
        return float(unit * math.ceil(cost / unit * (1 - 1e-12))) if unit else cost

    def _cheapest_listed(self, cost: float) -> float:
        fleets = np.array(list(itertools.product(*(range(int(most) + 1) for most in self.copies))))
        enough = (fleets @ self.capacities.T >= 1 - ROUNDING).all(axis=1) & (
            fleets @ self.costs >= cost
        )
        if self.wanted:
            enough &= fleets.sum(axis=1) == self.wanted
        return float((fleets[enough] @ self.costs).min()) if enough.any() else 0.0

    def _fewest(self) -> int:
        fewest = 1
        for holds in self.capacities:
            largest = np.argsort(-holds)[: np.count_nonzero(holds)]
            taken = poured(1 - ROUNDING, (holds * self.copies)[largest]) / holds[largest]
            fewest = max(fewest, math.ceil(taken.sum() * (1 - 1e-12)))
        return fewest


def poured(amount: float, sizes: Floats) -> Floats:
    """How much of `amount` each of the vessels takes, filled one after another."""
    filled = np.minimum(np.cumsum(sizes), amount)
    return np.diff(filled, prepend=0.0)


def _with_mass(shares: Floats, masses: Floats, limit: float | None) -> Floats:
    """Puts the shares of the mass first."""
    if limit is None:
        return np.vstack([np.zeros(len(masses)), shares])
    by_mass = np.where(masses > limit * (1 + ROUNDING), math.inf, masses / (limit or 1))
    return np.vstack([by_mass, shares])


def _capacities(instance: Instance, homes: list[int]) -> Floats:
    """The part of all the volume, and of all the mass, that one copy of each container holds."""
    items, containers = instance.problem.items, instance.problem.containers
    volume = sum(item.volume * item.quantity for item in items)
    mass = sum(item.mass * item.quantity for item in items)
    limits = [containers[at].max_mass for at in homes]
    by_mass = [1 if limit is None or not mass else limit / mass for limit in limits]
    shares: Floats = np.array([instance.room[homes].prod(axis=1) / volume, by_mass])
    return shares.clip(max=1.0)
