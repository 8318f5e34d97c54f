"""The rules of a boxes layout. They know nothing of the solvers."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.roll_call import roll_call
from layout_studio.core.score import Violation
from layout_studio.core.units import Measure, counted, format_number
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.contacts import (
    contacts_among,
    masses_above,
    neighbours,
    tolerance_of,
)
from layout_studio.kinds.boxes.scoring.placed import Placed
from layout_studio.kinds.boxes.scoring.resting import times_in_the_air

_MOST_CLASHES = 10_000  # A heap of thousands of items has millions, and nobody reads those.


class Rules:
    def __init__(self, problem: BoxesProblem, layout: Layout, placed: Placed) -> None:
        self.problem, self.layout, self.placed = problem, layout, placed
        self.tolerance = tolerance_of(problem)
        self.low, self.high = placed.low, placed.high
        index = {item.id: at for at, item in enumerate(problem.items)}
        self.gaps: dict[tuple[int, int], Floats] = {}
        for gap in problem.gaps:
            pair = index[gap.before], index[gap.after]
            self.gaps[pair] = np.maximum(problem.per_axis(gap.distance), self.gaps.get(pair, 0))

    def violations(self, *, with_support: bool = True) -> Iterator[Violation]:
        quantities = {item.id: item.quantity for item in self.problem.items}
        yield from roll_call(quantities, self.layout, all_needed=self.problem.goal == "place_all")
        yield from self._containers_exist()
        if len(self.placed):
            widest = max([*self.problem.clearances, *(gap.max() for gap in self.gaps.values())])
            pairs = neighbours(self.placed, widest)
            yield from self._turned_as_allowed()
            yield from self._inside_containers()
            yield from self._clear_of_zones()
            yield from islice(self._apart(*pairs), _MOST_CLASHES)
            if with_support:
                yield from self._supported(*pairs)
            yield from self._not_crushed(*pairs)
            yield from self._light_enough()

    def _containers_exist(self) -> Iterator[Violation]:
        quantities: dict[str | None, int] = {c.id: c.quantity for c in self.problem.containers}
        for at, one in enumerate(self.layout.placements):
            if one.container_copy >= quantities.get(one.container, 0):
                home = f"copy {one.container_copy + 1} of " if one.container in quantities else ""
                message = f"{one.item} is in {home}{one.container}, which does not exist"
                yield Violation(message, (Ref(PLACEMENTS, at),))
        used, wanted = len(self.placed.bins), self.problem.containers_used
        if wanted is not None and used != wanted:
            yield Violation(f"The layout uses {counted(used, 'container')}, not {wanted:,}")

    def _turned_as_allowed(self) -> Iterator[Violation]:
        pieces = zip(self.placed.items.tolist(), self.placed.sizes.tolist(), strict=True)
        for row, (item, size) in enumerate(pieces):
            turns = self.problem.turns(self.problem.items[item])
            if tuple(size) not in turns and not any(
                np.allclose(size, t, 0, self.tolerance) for t in turns
            ):
                sides = " × ".join(map(format_number, size))
                yield self._fault(row, f"is {sides}, which is not its size in an allowed turn")

    def _inside_containers(self) -> Iterator[Violation]:
        room = np.array([one.size for one in self.problem.containers])[self.placed.containers]
        excess = np.maximum(-self.low, self.high - room)
        for row in np.flatnonzero(excess.max(axis=1) > self.tolerance).tolist():
            home = self.placed.bin_name(self.placed.bin_of[row])
            length = self._along(excess[row], largest=True)
            yield self._fault(row, f"sticks out of {home} by {length}")

    def _clear_of_zones(self) -> Iterator[Violation]:
        homes = np.array([one.id for one in self.problem.containers])[self.placed.containers]
        for at, zone in enumerate(self.problem.zones):
            depths = np.minimum(self.high - zone.corner, np.add(zone.corner, zone.size) - self.low)
            inside = (homes == zone.container) & (depths.min(axis=1) > self.tolerance)
            for row in np.flatnonzero(inside & zone.enabled).tolist():
                fault = f"overlaps {zone.id} by {self._along(depths[row], largest=False)}"
                yield self._fault(row, fault, Ref("zones", at))

    def _needed(self, before: Ints, after: Ints) -> Floats:
        needed = np.full((len(before), self.problem.dimensions), self.problem.clearances)
        if self.gaps:
            pairs = zip(
                self.placed.items[before].tolist(), self.placed.items[after].tolist(), strict=True
            )
            for at, pair in enumerate(pairs):
                if pair in self.gaps:
                    needed[at] = self.gaps[pair]
        return needed

    def _apart(self, one: Ints, other: Ints) -> Iterator[Violation]:
        spaces = np.hstack([self.low[other] - self.high[one], self.low[one] - self.high[other]])
        needs = np.hstack([self._needed(one, other), self._needed(other, one)])
        too_near = (spaces - needs).max(axis=1, initial=-np.inf) < -self.tolerance
        for at in np.flatnonzero(too_near).tolist():
            way = int(spaces[at].argmax())
            axis, space = way % self.problem.dimensions, round(float(spaces[at, way]), 9)
            name, text = self.placed.name(other[at]), self.problem.axis_text
            if space < -self.tolerance:
                fault = f"overlaps {name} by {text(axis, -space)}"
            else:
                fault = f"is {text(axis, space)} from {name} and needs {text(axis, needs[at, way])}"
            yield self._fault(one[at], fault, self._ref(other[at]))

    def _supported(self, one: Ints, other: Ints) -> Iterator[Violation]:
        """An item that has too little support is not also said to hang in the air."""
        faults = dict([*self._in_the_air(one, other), *self._short_of_support(one, other)])
        return (self._fault(row, fault) for row, fault in sorted(faults.items()))

    def _in_the_air(self, one: Ints, other: Ints) -> Iterator[tuple[int, str]]:
        if self.problem.must_rest:
            top, under = np.concatenate([one, other]), np.concatenate([other, one])
            for row, *span in times_in_the_air(self.placed, top, under, self._needed(under, top)):
                start, end = map(format_number, span)
                yield row, f"hangs in the air from time {start} to {end}"

    def _short_of_support(self, one: Ints, other: Ints) -> Iterator[tuple[int, str]]:
        problem, low = self.problem, self.low
        if (up := problem.up_axis) is None or not problem.support:
            return
        contacts = contacts_among(self.placed, one, other)
        shares = np.bincount(contacts.top, contacts.shares, len(low))
        unsteady = (low[:, up] > self.tolerance) & (shares < problem.support - 1e-6)
        needs = Measure.SHARE.text(problem.support, problem.units)
        for row in np.flatnonzero(unsteady).tolist():
            has = Measure.SHARE.text(shares[row], problem.units)
            yield row, f"rests on {has} of its base and needs {needs}"

    def _not_crushed(self, one: Ints, other: Ints) -> Iterator[Violation]:
        problem, placed = self.problem, self.placed
        if not problem.limits_stacking:
            return
        contacts = contacts_among(placed, one, other, lasting=False)
        carried = masses_above(placed, contacts).tolist()
        tops = dict(zip(contacts.under.tolist(), contacts.top.tolist(), strict=True))
        for row, top in sorted(tops.items()):
            limit = problem.items[placed.items[row]].max_mass_above
            if limit == 0:
                message = f"Nothing may stand on {placed.name(row)}, but {placed.name(top)} does"
                yield Violation(message, (self._ref(row), self._ref(top)))
            elif limit is not None and carried[row] > limit * (1 + 1e-9):
                load, most = (Measure.MASS.text(kg, problem.units) for kg in (carried[row], limit))
                yield self._fault(row, f"carries {load}; its limit is {most}")

    def _light_enough(self) -> Iterator[Violation]:
        for index, mass in enumerate(self.placed.per_bin(self.placed.masses).tolist()):
            container = self.placed.bins[index][0]
            limit = self.problem.containers[container].max_mass
            if limit is not None and mass > limit * (1 + 1e-9):
                load, most = (Measure.MASS.text(kg, self.problem.units) for kg in (mass, limit))
                message = f"{self.placed.bin_name(index)} carries {load}; its limit is {most}"
                yield Violation(message, (Ref("containers", container),))

    def _along(self, amounts: Floats, *, largest: bool) -> str:
        axis = int(amounts.argmax() if largest else amounts.argmin())
        return self.problem.axis_text(axis, round(float(amounts[axis]), 9))

    def _ref(self, row: int) -> Ref:
        return Ref(PLACEMENTS, int(self.placed.positions[row]))

    def _fault(self, row: int, fault: str, *others: Ref) -> Violation:
        return Violation(f"{self.placed.name(row)} {fault}", (self._ref(row), *others))
