"""The line problem: objects in a row, outside the zones, with the cheapest connections."""

from collections import deque
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.links import Pair
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.units import METRES, Unit, round_step
from layout_studio.core.value import (
    Coordinate,
    Distance,
    Flag,
    Length,
    LengthPower,
    Name,
    NonNegative,
    Value,
    optional,
)

# Every score needs these. They go by identity, since hashing a problem takes as long as the work.
_recent_links: deque[tuple[Problem, Ints, Floats]] = deque(maxlen=4)


class Item(Value):
    """`length` lies along the line and `depth` across it."""

    id: Name
    length: Length
    depth: Distance = 0.0


class Zone(Value):
    """A stretch that no item may enter. One of no length is a point that none may cover."""

    id: Name
    start: Coordinate
    end: Coordinate
    depth: Distance = 0.0
    enabled: Flag = optional(True)

    @property
    def center(self) -> float:
        return (self.start + self.end) / 2

    @property
    def length(self) -> float:
        return self.end - self.start

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.end < self.start:
            raise ValueError(f'"{self.id}" ends before it starts')
        return self


class Link(Pair):
    """`cost` is per unit of distance between centres. Links of one pair add up."""

    cost: Annotated[NonNegative, LengthPower(-1)]


class Gap(Pair):
    """The least distance between the edges of a pair, in place of the clearance."""

    distance: Distance


class LineProblem(Problem):
    """The line runs from 0 to `length`."""

    kind: Literal["line"] = "line"
    length: Length
    clearance: Distance = 0.0
    items: tuple[Item, ...] = ()
    zones: tuple[Zone, ...] = ()
    links: tuple[Link, ...] = ()
    gaps: tuple[Gap, ...] = ()

    named_groups: ClassVar = ("items", "zones")
    references: ClassVar = {
        "links": ("source", "target"),
        "gaps": ("source", "target"),
        PLACEMENTS: ("item",),
    }
    feature_titles: ClassVar = {"gaps": "gaps that are set for single pairs"}

    @classmethod
    def blank(cls, units: Unit = "m") -> Self:
        return cls(length=round_step(100 / METRES[units])).in_units(units)

    @property
    def dimensions(self) -> int:
        return 1

    @property
    def objective_scale(self) -> float:
        """The lowest rate times the shortest length. No cost lies between 0 and half of this."""
        cheapest = min((link.cost for link in self.links if link.cost), default=0)
        return cheapest * self.shortest or 1.0

    @property
    def shortest(self) -> float:
        """The length of the shortest object."""
        return min((item.length for item in self.items), default=self.length)

    @property
    def tolerance(self) -> float:
        """Faults below this length are rounding. On a vast line it is still small for an object."""
        return max(min(1e-8 * self.length, 1e-3 * self.shortest), 1e-14 * self.length)

    def features(self) -> frozenset[str]:
        """Depths add the same cost to every layout, and a gap may merely repeat the clearance."""
        idle = {"items.depth", "zones.depth"}
        if all(distance == self.clearance for distance in self.gap_table().values()):
            idle.add("gaps")
        return super().features() - idle

    def link_arrays(self) -> tuple[Ints, Floats]:
        """For each link: the indices of its two ends in `ids()`, and its cost per length."""
        for known, pairs, rates in tuple(_recent_links):
            if known is self:
                return pairs, rates
        index = {name: at for at, name in enumerate(self.ids())}
        ends = [index[k.source] for k in self.links], [index[k.target] for k in self.links]
        pairs = np.column_stack(ends).astype(np.int64)
        enabled = np.array([True] * len(self.items) + [z.enabled for z in self.zones], bool)
        rates = np.array([link.cost for link in self.links]) * enabled[pairs].all(axis=1)
        _recent_links.append((self, pairs, rates))
        return pairs, rates

    def gap_table(self) -> dict[frozenset[str], float]:
        """The pairs that have a gap of their own. Of several for one pair, the widest holds."""
        return {gap.ends: gap.distance for gap in sorted(self.gaps, key=lambda gap: gap.distance)}

    @model_validator(mode="after")
    def _pairs_hold_an_item(self) -> Self:
        zones = {zone.id for zone in self.zones}
        for group in ("links", "gaps"):
            for position, pair in enumerate(getattr(self, group)):
                if pair.ends <= zones:
                    raise ValueError(
                        f'{group}[{position}] joins two zones, "{pair.source}" and "{pair.target}"'
                    )
        return self
