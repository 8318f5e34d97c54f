"""The boxes problem: items in containers, along any number of axes."""

import math
import operator
from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, model_validator

from layout_studio.core.errors import InputError
from layout_studio.core.layout import added_to_placements
from layout_studio.core.links import Pair
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.scaling import scaled
from layout_studio.core.shapes import Shape
from layout_studio.core.units import METRES, Unit, round_step, without_noise
from layout_studio.core.value import (
    LENGTH_PER_AXIS,
    Count,
    Distance,
    Flag,
    Index,
    LengthPower,
    Name,
    NonNegative,
    Number,
    Positive,
    Since,
    Value,
    optional,
    require_unique,
)
from layout_studio.kinds.boxes.problem.axes import ProblemWithAxes
from layout_studio.kinds.boxes.problem.entries import (
    Container,
    Gap,
    Item,
    Link,
    PlacementFields,
    Zone,
)
from layout_studio.kinds.boxes.problem.features import COSTS, NEED_UP, RESTING, TITLES

__all__ = [
    "LENGTH_PER_AXIS",
    "BoxesProblem",
    "Container",
    "Flag",
    "Gap",
    "Index",
    "InputError",
    "Item",
    "LengthPower",
    "Link",
    "Name",
    "Number",
    "Pair",
    "PlacementFields",
    "Positive",
    "Problem",
    "Shape",
    "Value",
    "Zone",
    "without_noise",
]


class BoxesProblem(ProblemWithAxes):
    """An axis named "z" points up. One named "time" is not part of an item's base."""

    kind: Literal["boxes"] = "boxes"
    goal: Literal["place_all", "fill"] = "place_all"
    clearance: Distance = 0.0
    vertical_clearance: Distance | None = optional(None)
    time_clearance: Annotated[NonNegative | None, Since(2)] = optional(None)
    support: Annotated[NonNegative, Field(le=1)] = 0.0
    containers_used: Count | None = None
    containers: tuple[Container, ...] = ()
    items: tuple[Item, ...] = ()
    zones: tuple[Zone, ...] = ()
    links: tuple[Link, ...] = ()
    gaps: tuple[Gap, ...] = ()

    named_groups: ClassVar = ("items", "containers", "zones")
    placement_fields: ClassVar = added_to_placements(PlacementFields) | {"size"}
    references: ClassVar = {
        "zones": ("container",),
        "links": ("source", "target"),
        "gaps": ("before", "after"),
        PLACEMENTS: ("item", "container"),
    }
    feature_titles: ClassVar = TITLES

    @classmethod
    def blank(cls, units: Unit = "m") -> Self:
        return cls(axes=("x", "y", "z")).in_units(units)

    @property
    def maximises(self) -> bool:
        return self.goal == "fill"

    @property
    def objective_scale(self) -> float:
        """The least of its values or costs, where a rate counts for the shortest item."""
        items = [item for item in self.items if item.quantity]
        if self.maximises or not items:
            return min((item.worth for item in items if item.worth), default=1.0)
        containers, links = [one for one in self.containers if one.quantity], self.active().links
        costs = [one.cost for one in containers] + [link.split_cost for link in links]
        shortest = [min(sides) for sides in zip(*(item.size for item in items), strict=True)]
        for rates in {
            *(one.extent_cost for one in containers),
            *(item.position_cost for item in items),
            *(link.cost for link in links),
        }:
            costs += map(operator.mul, self.per_axis(rates), shortest)
        return min((abs(cost) for cost in costs if cost), default=1.0)

    @property
    def clearances(self) -> tuple[float, ...]:
        """Along each axis, between items that have no gap."""
        own = {self.up_axis: self.vertical_clearance, self.time_axis: self.time_clearance}
        gaps = (own.get(axis) for axis in range(self.dimensions))
        return tuple(self.clearance if gap is None else gap for gap in gaps)

    @property
    def may_stack(self) -> bool:
        """Whether items that have no gap may rest on each other."""
        return self.up_axis is not None and not self.clearances[self.up_axis]

    @property
    def limits_stacking(self) -> bool:
        return "z" in self.axes and any(item.max_mass_above is not None for item in self.items)

    @property
    def limits_mass(self) -> bool:
        """Whether some container could not carry all of the items."""
        mass = sum(item.mass * item.quantity for item in self.items)
        return any(container.payload < mass for container in self.containers)

    @property
    def tolerance(self) -> float:
        """Faults below this length are rounding."""
        smallest = self._smallest_side()
        largest = max((max(container.size) for container in self.containers), default=1)
        return max(1e-6 * smallest, 1e-12 * largest, min(1e-9, 1e-4 * smallest))

    @property
    def decimals(self) -> int:
        """Positions are rounded to so many, so that files read 0.3; tiny items need more."""
        return max(10, 8 - math.floor(math.log10(self._smallest_side())))

    @property
    def usual_length(self) -> float:
        """A round size for something new."""
        sides = [min(container.size) for container in self.containers]
        return round_step(min(sides) / 6 if sides else 1 / METRES[self.units])

    def gap_table(self) -> dict[tuple[int, int], tuple[float, ...]]:
        """By the indices of the items before and after. Of several gaps, the widest holds."""
        index = {item.id: at for at, item in enumerate(self.items)}
        table: dict[tuple[int, int], tuple[float, ...]] = {}
        for gap in self.gaps:
            pair, distances = (index[gap.before], index[gap.after]), self.per_axis(gap.distance)
            table[pair] = tuple(map(max, distances, table.get(pair, distances)))
        return table

    def warnings(self) -> list[str]:
        stacking = {
            "support": self.support,
            "vertical_clearance": self.vertical_clearance is not None,
            "items.upright": not all(all(item.upright) for item in self.items),
            "items.max_mass_above": any(item.max_mass_above is not None for item in self.items),
        }
        need_up = [TITLES[feature] for feature, is_set in stacking.items() if is_set]
        need_time = [] if self.time_clearance is None else [TITLES["time_clearance"]]
        return self._axis_warnings(need_up, need_time)

    def features(self) -> frozenset[str]:
        idle = set(COSTS if self.maximises else ["items.value"])
        if self.up_axis is None:
            idle |= NEED_UP
        if self.time_axis is None:
            idle.add("time_clearance")
        if not self.limits_mass:
            idle.add("containers.max_mass")
        return (super().features() - idle) | ({RESTING} if self.must_rest else set())

    def scaled(self, factor: float) -> Self:
        """Times stay, and so does the worth of one item against another."""
        if self.dimensions == 1 and self.time_axis == 0:
            return self
        kept: dict[str, Any] = {}
        if self.time_axis is not None and self.clearance:
            kept["time_clearance"] = self.clearances[self.time_axis]
        if self.maximises and any(item.value is not None for item in self.items):
            kept["items"] = [item.replace(value=item.worth) for item in self.items]
        return scaled(self.replace(**kept), factor, self.axis_factors(factor))

    def _smallest_side(self) -> float:
        return min((min(item.size) for item in self.items), default=1)

    def _per_axis_lists(self) -> Iterator[tuple[str, Any]]:
        for group, fields in (
            ("containers", ("size", "extent_cost")),
            ("items", ("size", "position_cost")),
            ("zones", ("corner", "size")),
            ("links", ("cost",)),
            ("gaps", ("distance",)),
        ):
            for at, entry in enumerate(getattr(self, group)):
                owner = f' (of "{entry.id}")' if hasattr(entry, "id") else ""
                yield from ((f"{group}[{at}].{f}{owner}", getattr(entry, f)) for f in fields)

    @model_validator(mode="after")
    def _lists_match_the_axes(self) -> Self:
        require_unique(self.axes, "axis")
        axes = ", ".join(self.axes)
        for path, value in self._per_axis_lists():
            if isinstance(value, tuple) and len(value) != self.dimensions:
                raise ValueError(f"{path} has {len(value)} entries, but the axes are {axes}")
        for item in self.items:
            if strays := [name for name in item.turn if name not in self.axes]:
                raise ValueError(f'"{item.id}" turns about "{strays[0]}", but the axes are {axes}')
            if len(item.upright) not in (3, self.dimensions):
                raise ValueError(f'upright (of "{item.id}") should have 3 entries')
        return self

    @model_validator(mode="after")
    def _ids_are_of_the_right_sort(self) -> Self:
        items, zones = {item.id for item in self.items}, {zone.id for zone in self.zones}
        containers = {container.id for container in self.containers}
        for zone in self.zones:
            if zone.container not in containers:
                raise ValueError(f'"{zone.id}" lies in "{zone.container}", which is no container')
        for at, link in enumerate(self.links):
            if link.ends & containers or link.ends <= zones:
                raise ValueError(f"links[{at}] should join an item to an item or a zone")
        for at, gap in enumerate(self.gaps):
            if not {gap.before, gap.after} <= items:
                raise ValueError(f"gaps[{at}] should be between two items")
        return self
