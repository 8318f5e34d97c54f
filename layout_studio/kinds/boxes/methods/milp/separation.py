"""Overlap prevention, (4a) to (4e), among boxes and between boxes and zones.

The paper's P and Q choose an axis and a direction for each pair. Here each such way has its own
binary, so the ways for which no container has room can be left out.
"""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import pulp

from layout_studio.kinds.boxes.methods.milp.frame import Box, Frame
from layout_studio.kinds.boxes.problem import Zone
from layout_studio.solving.linear import Expression, Variable


class Way(NamedTuple):
    """If `chosen`, the axis parts the two, and their centres lie at least `apart` along it."""

    axis: int
    chosen: Variable
    apart: float


class Parting(NamedTuple):
    """`together` is the paper's G: 1 if the two share a bin."""

    together: Expression
    ways: list[Way]


class Separation:
    def __init__(self, frame: Frame, checkpoint: Callable[[], None]) -> None:
        self.frame = frame
        self._pairs: dict[frozenset[Box], Parting] = {}
        self._zones: dict[tuple[Box, int], Parting] = {}
        free = [box for box in frame.boxes if not box.lock]
        locked = [box for box in frame.boxes if box.lock]
        for one, other in (*itertools.combinations(free, 2), *itertools.product(locked, free)):
            checkpoint()
            self.of_pair(one, other)
        for box, zone in itertools.product(free, range(len(frame.problem.zones))):
            self.of_zone(box, zone)

    def of_pair(self, one: Box, other: Box) -> Parting:
        key = frozenset((one, other))
        if key not in self._pairs:
            parting = self._pairs[key] = Parting(self._together(one, other), [])
            if not (one.lock and other.lock):
                parting.ways.extend(self._ways_past(one, other) + self._ways_past(other, one))
                self._choose_one(parting)
        return self._pairs[key]

    def of_zone(self, box: Box, zone: int) -> Parting:
        frame, key = self.frame, (box, zone)
        if key not in self._zones:
            container = frame.instance.zone_homes[zone]
            homes = [home for k, home in box.homes.items() if frame.bins[k].container == container]
            parting = self._zones[key] = Parting(pulp.lpSum(homes), [])
            if homes and not box.lock:
                parting.ways.extend(self._ways_round(box, frame.problem.zones[zone], zone))
                self._choose_one(parting)
        return self._zones[key]

    def _choose_one(self, parting: Parting) -> None:
        """(4c) and (4d)"""
        self.frame.require(pulp.lpSum(way.chosen for way in parting.ways) == parting.together)

    def _together(self, one: Box, other: Box) -> Variable:
        frame = self.frame
        together = frame.real(f"together_{one.name}_{other.name}", int(frame.one_bin), 1)
        if not frame.one_bin:
            for k in sorted(one.homes.keys() & other.homes.keys()):
                frame.require(one.homes[k] + other.homes[k] <= together + 1)  # (4e)
        return together

    def _ways_past(self, before: Box, after: Box) -> list[Way]:
        """(4a) and (4b)"""
        frame, ways = self.frame, []
        for a, gap in enumerate(frame.scale(frame.instance.gap(before.item, after.item))):
            sides = before.shortest[a] + after.shortest[a]
            if self._fits(a, before.floor[a] + sides + gap, after.ceiling[a]):
                chosen = frame.binary(f"before_{before.name}_{after.name}_{a}")
                big = max(0.0, before.ceiling[a] + gap - after.floor[a])
                frame.require(before.high[a] + gap <= after.low[a] + big * (1 - chosen))
                ways.append(Way(a, chosen, sides / 2 + gap))
        return ways

    def _ways_round(self, box: Box, zone: Zone, index: int) -> list[Way]:
        frame, ways = self.frame, []
        for a, start, side in zip(
            frame.axes, frame.scale(zone.corner), frame.scale(zone.size), strict=True
        ):
            apart = (box.shortest[a] + side) / 2
            if self._fits(a, box.shortest[a], start):
                chosen = frame.binary(f"before_zone_{box.name}_{index}_{a}")
                frame.require(box.high[a] <= start + max(0, box.ceiling[a] - start) * (1 - chosen))
                ways.append(Way(a, chosen, apart))
            if self._fits(a, start + side + box.shortest[a], box.ceiling[a]):
                chosen = frame.binary(f"after_zone_{box.name}_{index}_{a}")
                frame.require(box.low[a] >= (start + side) * chosen)
                ways.append(Way(a, chosen, apart))
        return ways

    def _fits(self, axis: int, length: float, room: float) -> bool:
        return length <= room + self.frame.instance.tolerance / self.frame.units[axis]
