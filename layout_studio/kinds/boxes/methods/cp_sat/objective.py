"""The objective, scaled to whole numbers."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from layout_studio.kinds.boxes.methods.cp_sat.grid import paid_ties
from layout_studio.kinds.boxes.methods.cp_sat.rules import Sides
from layout_studio.kinds.boxes.methods.cp_sat.variables import Box, Variable, Variables
from layout_studio.kinds.boxes.methods.divisors import exact_unit
from layout_studio.kinds.boxes.methods.instance import Tie

_LARGEST_TOTAL = 2**46


class Term(NamedTuple):
    """`amount` lies between 0 and `most`."""

    rate: float
    amount: Variable
    most: int


@dataclass(frozen=True)
class Objective:
    """`total` is minimised. Times `unit`, it is the problem's objective to within `error`.

    Where no two terms cancel, it is also within the share `drift`, which a huge rate that goes
    unpaid does not swell.
    """

    total: Variable
    unit: float
    error: float
    drift: float | None

    def bound(self, least_total: float) -> float:
        objective, error = least_total * self.unit, self.error
        if self.drift is not None:
            error = min(error, self.drift * abs(objective))
        return objective + (error if self.unit < 0 else -error)


def add_objective(v: Variables, sides: Sides) -> Objective:
    terms = [t for t in (_values(v) if v.problem.maximises else _costs(v, sides)) if t.rate]
    finest = sum(abs(term.rate) * term.most for term in terms) / _LARGEST_TOTAL or 1.0
    rates = np.array([term.rate for term in terms])
    exact = exact_unit(np.abs(rates))
    unit = exact if exact and exact >= finest else finest
    weights = (rates / unit).round()
    total = sum(int(weight) * term.amount for weight, term in zip(weights, terms, strict=True))
    slips = np.abs(weights * unit - rates)
    alike = weights.all() and ((rates > 0).all() or (rates < 0).all())
    drift = float((slips / np.abs(weights * unit)).max(initial=0)) if alike else None
    error = float(slips @ [term.most for term in terms])
    v.model.minimize(total)
    return Objective(total, -unit if v.problem.maximises else unit, error, drift)


def _values(v: Variables) -> Iterator[Term]:
    return (Term(-v.problem.items[box.item].worth, box.present, 1) for box in v.boxes)


def _costs(v: Variables, sides: Sides) -> Iterator[Term]:
    for home in v.bins:
        yield Term(v.problem.containers[home.container].cost, home.used, 1)
        for axis, rate in enumerate(v.instance.extent_rates[home.container].tolist()):
            yield Term(rate * v.grids[axis].cell, home.reach[axis], v.span[axis])
    for box in v.boxes:
        for axis, rate in enumerate(v.instance.position_rates[box.item].tolist()):
            yield Term(rate * v.grids[axis].cell / 2, box.twice_center(axis), 2 * v.span[axis])
    yield from _Links(v, sides).terms()


class _Links:
    """Distances are in cells; an exact grid holds the centres of linked items."""

    def __init__(self, v: Variables, sides: Sides) -> None:
        self.v, self.sides = v, sides
        self.boxes = {box.item: box for box in v.boxes}
        self.distances: dict[frozenset[Box], dict[int, Variable]] = {}

    def terms(self) -> Iterator[Term]:
        for tie in paid_ties(self.v.instance):
            if tie.item in self.boxes and tie.zone is not None:
                yield from self._to_zone(tie, tie.zone)
            elif tie.item in self.boxes and tie.other_item in self.boxes:
                yield from self._between(tie, self.boxes[tie.item], self.boxes[tie.other_item])
        if len(self.v.axes) == 1 and self.v.all_in_one_bin and self.v.exact:
            self._spread_triangles()

    def _to_zone(self, tie: Tie, zone: int) -> Iterator[Term]:
        v, box = self.v, self.boxes[tie.item]
        homes = [at for at, b in enumerate(v.bins) if b.container == v.instance.zone_homes[zone]]
        together = v.flag()
        v.model.add(together == sum(box.inside[at] for at in homes))
        yield Term(tie.split_cost, 1 - together, 1)
        for axis, (rate, grid) in enumerate(zip(tie.rates, v.grids, strict=True)):
            if rate:
                center = round(v.problem.zones[zone].center[axis] / grid.cell)
                most = v.span[axis] + abs(center)
                distance = self._distance(box.twice_center(axis) - 2 * center, together, most)
                yield Term(rate * grid.cell, distance, most)

    def _between(self, tie: Tie, one: Box, other: Box) -> Iterator[Term]:
        v, pair = self.v, frozenset((one, other))
        together, distances = v.together(one, other), self.distances.setdefault(pair, {})
        yield Term(tie.split_cost, 1 - together, 1)
        for axis, rate in enumerate(tie.rates):
            if rate and axis not in distances:
                offset = one.twice_center(axis) - other.twice_center(axis)
                distances[axis] = self._distance(offset, together, v.span[axis])
                self._keep_apart(pair, axis, together)
            if rate:
                yield Term(rate * v.grids[axis].cell, distances[axis], v.span[axis])

    def _distance(self, twice_offset: Variable, together: Variable, most: int) -> Variable:
        distance = self.v.number(most)
        self.v.model.add(2 * distance >= twice_offset).only_enforce_if(together)
        self.v.model.add(2 * distance >= -twice_offset).only_enforce_if(together)
        return distance

    def _keep_apart(self, pair: frozenset[Box], axis: int, together: Variable) -> None:
        """Pieces that are parted along an axis are half of their sizes apart on it."""
        least = sum(box.least(axis) for box in pair)
        ways = [side for side in self.sides.get(pair, ()) if side.axis == axis]
        apart = sum((least + 2 * side.gap) * side.holds for side in ways)
        self.v.model.add(2 * self.distances[pair][axis] >= apart)
        for side in ways:
            self.v.model.add_implication(side.holds, together)

    def _spread_triangles(self) -> None:
        """Of three pieces in a row, one lies between the others."""
        linked = [box for box in self.v.boxes if any(box in pair for pair in self.distances)]
        for three in itertools.combinations(linked, 3):
            edges = [self.distances.get(frozenset(p)) for p in itertools.combinations(three, 2)]
            if all(edges):
                sizes = [box.least(0) for box in three]
                self.v.model.add(sum(e[0] for e in edges if e) >= sum(sizes) + min(sizes))
