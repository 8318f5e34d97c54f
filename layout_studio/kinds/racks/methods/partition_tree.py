"""The tree of all partitions of the objects among the racks, with a bound at each node.

A partition fixes the height of the centre of mass: each object adds its `lift` to it. Objects are
assigned largest first. The last few form a `Tail`, all of whose assignments are tabulated; the
others form a `Head`, and are walked depth first. In a small problem the tail is everything.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.plan_bounds import (
    Sections,
    least_radius,
    least_sideways_miss,
)

MOST_TABULATED = 200_000  # Up to so many partitions, all are tabulated.
TAIL_OF_A_WALK = 5_000  # Otherwise, the most rows of the tail.


class Head(NamedTuple):
    """The racks of the first objects to be assigned, with their lift and the area on each rack."""

    racks: bytes
    lift: float
    loads: Floats


class Tail(NamedTuple):
    """A row for each way of assigning the last objects."""

    racks: Ints
    lifts: Floats
    loads: Floats


class PartitionTree:
    def __init__(self, instance: Instance):
        problem = self.problem = instance.problem
        self.scale = problem.objective_scale
        self.sections = Sections(problem)
        self._allowed = instance.allowed
        self.lifts = instance.lifts
        self.plan_bound = (
            least_radius(instance, self.sections)
            if problem.goal == "smallest"
            else least_sideways_miss(instance)
        )
        counts = instance.allowed.sum(axis=1)
        sizes = instance.shares + self.sections.areas / self.sections.areas.sum()
        self.order = np.lexsort((-sizes, counts > 1))
        self.tabulated = bool(np.log(counts).sum() <= math.log(MOST_TABULATED))
        ways = np.log(counts[self.order][::-1]).cumsum()
        in_tail = np.inf if self.tabulated else (ways <= math.log(TAIL_OF_A_WALK)).sum()
        self.head_size = len(instance) - int(min(in_tail, (counts > 1).sum()))
        self._tail = self._tabulate(self.order[self.head_size :])
        open_lifts = np.where(instance.allowed, self.lifts, np.nan)[self.order]
        self._least_to_come = _sums_from(np.nanmin(open_lifts, axis=1))
        self._most_to_come = _sums_from(np.nanmax(open_lifts, axis=1))

    def root(self) -> Head:
        """The objects that have no choice of rack."""
        allowed = self._allowed
        items = self.order[allowed.sum(axis=1)[self.order] == 1]
        racks = allowed[items].argmax(axis=1)
        loads = np.bincount(racks, self.sections.areas[items], allowed.shape[1]).astype(float)
        return Head(bytes(racks.tolist()), float(self.lifts[items, racks].sum()), loads)

    def branches(self, head: Head, most_fill: float) -> tuple[Floats, Ints]:
        """The bounds of the ways to assign the next object, and its racks, as `_ranked`."""
        item, depth = self.order[len(head.racks)], len(head.racks) + 1
        racks = self._choices(item)
        ways = np.arange(len(racks))
        lifts, loads = head.lift + self.lifts[item, racks], np.tile(head.loads, (len(racks), 1))
        loads[ways, racks] += self.sections.areas[item]
        misses = self.miss(lifts + self._least_to_come[depth], lifts + self._most_to_come[depth])
        bounds = self._bounds(misses, loads, to_come=len(self.order) - depth)
        ranked = _ranked(bounds, self._fills(loads)[ways, racks], most_fill)
        return bounds[ranked], racks[ranked]

    def child(self, head: Head, rack: int) -> Head:
        """With the next object on that rack."""
        item, loads = self.order[len(head.racks)], head.loads.copy()
        loads[rack] += self.sections.areas[item]
        return Head(head.racks + bytes([rack]), head.lift + self.lifts[item, rack], loads)

    def completions(self, head: Head, most_fill: float) -> Iterator[tuple[float, Ints]]:
        """The partitions that begin with a full head, with their bounds, as `_ranked`."""
        lifts, loads = head.lift + self._tail.lifts, head.loads + self._tail.loads
        bounds = self._bounds(self.miss(lifts, lifts), loads, to_come=0)
        for at in _ranked(bounds, self._fills(loads).max(axis=1), most_fill):
            racks = np.empty(len(self.order), np.int64)
            racks[self.order] = [*head.racks, *self._tail.racks[at]]
            yield float(bounds[at]), racks

    def miss(self, lowest: Floats, highest: Floats) -> Floats:
        """How far the target's height lies outside each interval."""
        aim = self.problem.target[2]
        if aim is None:
            return np.zeros_like(lowest)
        return np.maximum(np.maximum(lowest - aim, aim - highest), 0)

    def objective_at(self, misses: Floats) -> Floats:
        """The least objective when the height is off by so much; infinite if that is forbidden."""
        problem = self.problem
        if problem.goal == "balance":
            return np.hypot(misses, self.plan_bound)
        most = math.inf if problem.tolerance is None else problem.tolerance + problem.slack
        return np.where(misses <= most, self.plan_bound, np.inf)

    def _bounds(self, misses: Floats, loads: Floats, to_come: int) -> Floats:
        bounds = self.objective_at(misses)
        if self.problem.goal == "smallest":
            by_area = np.sqrt(loads.max(axis=1) / math.pi) + self.problem.wall_clearance
            bounds = np.maximum(bounds, by_area)
        possible = (loads <= self.sections.room).all(axis=1)
        if self.problem.every_rack_used:
            possible &= (loads == 0).sum(axis=1) <= to_come
        return np.where(possible, bounds, np.inf)

    def _fills(self, loads: Floats) -> Floats:
        """Where the radius is free, a rack counts as having room for everything."""
        free = self.problem.goal == "smallest"
        fills: Floats = loads / (self.sections.areas.sum() if free else self.sections.room)
        return fills

    def _choices(self, item: int) -> Ints:
        return np.flatnonzero(self._allowed[item])

    def _tabulate(self, items: Ints) -> Tail:
        shape = [len(self._choices(item)) for item in items]
        ways = math.prod(shape)
        racks = np.indices(shape).reshape(len(items), ways)
        lifts, loads = np.zeros(ways), np.zeros((ways, len(self.problem.racks)))
        for item, row in zip(items, racks, strict=True):
            row[:] = self._choices(item)[row]
            lifts += self.lifts[item, row]
            loads[np.arange(ways), row] += self.sections.areas[item]
        return Tail(racks.T, lifts, loads)


def _ranked(bounds: Floats, fills: Floats, most_fill: float) -> Ints:
    """The possible ones by bound, then emptiest first. Those fuller than `most_fill` go last."""
    order = np.lexsort((fills, bounds, np.maximum(fills, most_fill)))
    return order[np.isfinite(bounds[order])]


def _sums_from(values: Floats) -> Floats:
    """Of each value and all after it, then 0."""
    return np.append(values[::-1].cumsum()[::-1], 0.0)
