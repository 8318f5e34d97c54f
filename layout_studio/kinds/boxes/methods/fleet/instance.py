"""What there is to ship, and what there is to ship it in."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.loader import Loader
from layout_studio.kinds.boxes.methods.blocks.tuning import Settings
from layout_studio.kinds.boxes.methods.divisors import exact_unit
from layout_studio.kinds.boxes.methods.fleet.solution import Load, Solution
from layout_studio.kinds.boxes.methods.fleet.tuning import (
    LEAST_PRICE,
    MANY_SORTS,
    MOST_SORTS_ON_OFFER,
)
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.supply import fit_table, sorts_of
from layout_studio.kinds.boxes.problem import Item


class Vehicle(NamedTuple):
    """Copies of a container that are alike: the empty ones, or one with `locked` pieces."""

    container: int
    copies: list[int]
    locked: list[Piece]


class Rank(NamedTuple):
    """Less is better. At one price, the most uneven loads are nearest to saving a container."""

    left_out: float
    price: float
    evenness: float


class FleetInstance:
    """Interchangeable items are one sort: the items of the instance `merged` are the sorts.

    A vehicle's price is its cost as a part of the highest. `ideal_prices` is what a piece of
    each sort would cost if vehicles were filled without waste. Tables have a row per vehicle.
    """

    def __init__(self, original: Instance) -> None:
        problem = original.problem
        wanted = (at for at, item in enumerate(problem.items) if item.quantity)
        groups = sorts_of(original, wanted)
        self._members = [np.repeat(group, original.free[group]) for group in groups]
        sorts = tuple(
            _counted(problem.items[group[0]], len(members))
            for group, members in zip(groups, self._members, strict=True)
        )
        self.merged = Instance.of(problem.model_copy(update={"items": sorts}))
        self.demand = self.merged.free
        sort_of = {item: sort for sort, group in enumerate(groups) for item in group}
        self._vehicles = _vehicles(original, sort_of)
        self._loaders: dict[int, Loader] = {}
        self.copies = np.array([len(vehicle.copies) for vehicle in self._vehicles])

        homes = [vehicle.container for vehicle in self._vehicles]
        containers = [problem.containers[home] for home in homes]
        costs = np.array([one.cost for one in containers], float)
        paid = np.array([bool(vehicle.locked) for vehicle in self._vehicles])
        self._sunk_cost, self._costs = costs[paid].sum(), np.where(paid, 0, costs)
        dearest = costs.max() or 1
        self.prices = np.maximum(self._costs / dearest, LEAST_PRICE)
        self.least_saving = 0.99 * max((exact_unit(costs) or 0) / dearest, 1e-9)

        volumes, masses = np.array([(sort.volume, sort.mass) for sort in sorts]).T
        limits = [one.payload for one in containers]
        self.volume_shares = volumes / original.room[homes].prod(axis=1)[:, None]
        self.mass_shares = masses / np.maximum(limits, 1e-12)[:, None]
        self.fits = fit_table(self.merged)[homes] & (self.mass_shares <= 1 + 1e-9)
        shares = np.maximum(self.volume_shares, self.mass_shares)
        rates = np.maximum(costs / dearest, LEAST_PRICE)[:, None] * shares
        self.ideal_prices: Floats = np.where(self.fits, rates, 1).min(axis=0)

    def empty_solution(self) -> Solution:
        return Solution([], self.demand.copy(), self.copies.copy())

    def load(
        self, vehicle: int, counts: Ints, values: Floats, width: int, rng: np.random.Generator
    ) -> Generator[None, None, Load]:
        """The most valuable load that a beam of this width finds."""
        if vehicle not in self._loaders:
            home, _, locked = self._vehicles[vehicle]
            self._loaders[vehicle] = Loader(self.merged, home, self._settings(home), locked)
            yield
        if (sorts := np.count_nonzero(counts * self.fits[vehicle])) > MOST_SORTS_ON_OFFER:
            counts = counts * (rng.random(len(counts)) < MOST_SORTS_ON_OFFER / sorts)
        pieces = yield from self._loaders[vehicle].load(counts, values, width, rng)
        yield
        return Load.of(vehicle, pieces)

    def value_bounds(self, vehicles: Ints, counts: Ints, values: Floats) -> Floats:
        """No load of these is worth more: the fractional knapsack bound, by volume and by mass."""
        bounds = np.full(len(vehicles), np.inf)
        for at, vehicle in enumerate(vehicles):
            sorts = np.flatnonzero(counts * self.fits[vehicle])
            for table in (self.volume_shares, self.mass_shares):
                shares = table[vehicle, sorts] + 1e-12
                order = np.argsort(-values[sorts] / shares)
                taken = np.append(0, (shares * counts[sorts])[order].cumsum())
                worth = np.append(0, (values[sorts] * counts[sorts])[order].cumsum())
                bounds[at] = min(bounds[at], np.interp(1, taken, worth))
        return bounds

    def rank(self, solution: Solution) -> Rank:
        prices = self.prices[[load.vehicle for load in solution.loads]]
        worths = np.array([load.worth(self.ideal_prices) for load in solution.loads])
        left_out, evenness = solution.waiting @ self.ideal_prices, -(worths**2 / prices).sum()
        return Rank(float(left_out), round(float(prices.sum()), 9), float(evenness))

    def cost(self, loads: Sequence[Load]) -> float:
        return float(self._sunk_cost + self._costs[[load.vehicle for load in loads]].sum())

    def pieces(self, loads: Sequence[Load]) -> list[Piece]:
        """With the original items, and with each load in a copy of its own."""
        names = [iter(members.tolist()) for members in self._members]
        copies, pieces = [iter(vehicle.copies) for vehicle in self._vehicles], list[Piece]()
        for load in loads:
            home = self._vehicles[load.vehicle].container, next(copies[load.vehicle])
            pieces += [Piece(next(names[p.item]), *home, p.corner, p.size) for p in load.pieces]
        return pieces

    def _settings(self, container: int) -> Settings:
        """No joined blocks, which slow each load for no gain. Many sorts pack best wall by wall."""
        if len(self.demand) <= MANY_SORTS:
            return Settings()
        up = self.merged.problem.up_axis
        one, other = np.delete(self.merged.room[container], 2 if up is None else up)
        return Settings(contact_gap=0.02, axis_weights=(100, 1, 1) if one > other else (1, 100, 1))


def _counted(item: Item, quantity: int) -> Item:
    return item if item.quantity == quantity else item.model_copy(update={"quantity": quantity})


def _vehicles(original: Instance, sort_of: dict[int, int]) -> list[Vehicle]:
    vehicles = [
        Vehicle(home, [copy], [piece._replace(item=sort_of[piece.item]) for piece in pieces])
        for (home, copy), pieces in original.locks.items()
    ]
    for home in range(len(original.room)):
        if empty := original.empty_copies(home, int(original.free.sum())):
            vehicles.append(Vehicle(home, empty, []))
    return vehicles
