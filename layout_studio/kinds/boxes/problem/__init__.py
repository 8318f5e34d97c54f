"""The boxes problem: items in containers, along any number of axes."""

import itertools
import math
import operator
from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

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
from layout_studio.kinds.boxes.problem.features import COSTS, NEED_UP, RESTING, TITLES

MOST_AXES = 8
TIME_AXES = "time", "t"

Size = Annotated[tuple[Positive, ...], Field(min_length=1), LENGTH_PER_AXIS]
_RATE = LengthPower(-1, per_axis=True)
_BY_FORM = Discriminator(lambda value: "(list)" if isinstance(value, list | tuple) else "(one)")
# One number for all axes, or one for each.
PerAxis = Annotated[
    Annotated[NonNegative, Tag("(one)")] | Annotated[tuple[NonNegative, ...], Tag("(list)")],
    _BY_FORM,
]
SignedPerAxis = Annotated[
    Annotated[Number, Tag("(one)")] | Annotated[tuple[Number, ...], Tag("(list)")], _BY_FORM
]


class Container(Value):
    """Each copy that is used costs `cost`, and `extent_cost` for how far its items reach."""

    id: Name
    size: Size
    quantity: Index = 1
    cost: NonNegative = 0.0
    extent_cost: Annotated[PerAxis, _RATE] = 0.0
    max_mass: NonNegative | None = None

    @property
    def payload(self) -> float:
        return math.inf if self.max_mass is None else self.max_mass


class Item(Value):
    """Its sides may be exchanged among the axes in `turn`.

    `upright` says which of its first three sides may stand along z. It carries at most
    `max_mass_above`, and nothing at all if that is 0.
    """

    id: Name
    size: Size
    quantity: Index = 1
    turn: tuple[Name, ...] = ()
    upright: tuple[Flag, ...] = (True, True, True)
    mass: NonNegative = 0.0
    max_mass_above: NonNegative | None = optional(None)
    value: NonNegative | None = None
    position_cost: Annotated[SignedPerAxis, _RATE] = 0.0

    @property
    def volume(self) -> float:
        return math.prod(self.size)

    @property
    def worth(self) -> float:
        return self.volume if self.value is None else self.value


class Link(Pair):
    """`cost` is per unit of distance between centres; across containers it is `split_cost`."""

    cost: Annotated[PerAxis, _RATE]
    split_cost: NonNegative = 0.0


class Gap(Value):
    """Where `after` lies beyond `before` on the axis that parts them, they are this far apart."""

    before: Name
    after: Name
    distance: Annotated[PerAxis, LENGTH_PER_AXIS]


class Zone(Value):
    """A box that no item may enter, in every copy of its container."""

    id: Name
    container: Name
    corner: Annotated[tuple[Number, ...], LENGTH_PER_AXIS]
    size: Size
    enabled: Flag = optional(True)

    @property
    def center(self) -> tuple[float, ...]:
        return tuple(low + side / 2 for low, side in zip(self.corner, self.size, strict=True))


class PlacementFields(Value):
    """Copies of a container count from 0."""

    container: Name | None = None
    container_copy: Index = 0


class BoxesProblem(Problem):
    """An axis named "z" points up. One named "time" is not part of an item's base."""

    kind: Literal["boxes"] = "boxes"
    axes: Annotated[tuple[Name, ...], Field(min_length=1, max_length=MOST_AXES)]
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
    def dimensions(self) -> int:
        return len(self.axes)

    @property
    def up_axis(self) -> int | None:
        return self.axes.index("z") if "z" in self.axes else None

    @property
    def time_axis(self) -> int | None:
        return next((at for at, name in enumerate(self.axes) if name in TIME_AXES), None)

    @property
    def base_axes(self) -> list[int]:
        """The axes along which an item's base is measured for support."""
        return [at for at in range(self.dimensions) if at not in (self.up_axis, self.time_axis)]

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
    def must_rest(self) -> bool:
        """Whether an item off the floor needs something under it at every moment of its stay."""
        return self.up_axis is not None and self.time_axis is not None

    @property
    def limits_stacking(self) -> bool:
        return "z" in self.axes and any(item.max_mass_above is not None for item in self.items)

    @property
    def limits_mass(self) -> bool:
        """Whether some container could not carry all of the items."""
        mass = sum(item.mass * item.quantity for item in self.items)
        return any(container.payload < mass for container in self.containers)

    @property
    def usual_length(self) -> float:
        """A round size for something new."""
        sides = [min(container.size) for container in self.containers]
        return round_step(min(sides) / 6 if sides else 1 / METRES[self.units])

    def features(self) -> frozenset[str]:
        idle = set(COSTS if self.maximises else ["items.value"])
        if self.up_axis is None:
            idle |= NEED_UP
        if self.time_axis is None:
            idle.add("time_clearance")
        if not self.limits_mass:
            idle.add("containers.max_mass")
        return (super().features() - idle) | ({RESTING} if self.must_rest else set())

    def axis_factors(self, factor: float) -> tuple[float, ...]:
        return tuple(1.0 if at == self.time_axis else factor for at in range(self.dimensions))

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

    def per_axis(self, value: float | tuple[float, ...]) -> tuple[float, ...]:
        return value if isinstance(value, tuple) else (value,) * self.dimensions

    def turns(self, item: Item) -> tuple[tuple[float, ...], ...]:
        """The item's distinct sizes in all allowed turns, starting with the one given."""
        return _turns(self.axes, item.size, item.turn, item.upright)

    def axis_text(self, axis: int, value: float) -> str:
        return f"{value:g}" if axis == self.time_axis else self.length_text(value)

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


def zone_from_shape(problem: BoxesProblem, name: str, shape: Shape) -> Zone:
    """The shape's bounding box in the first container, through all of the other axes."""
    if problem.dimensions < 2 or not problem.containers:
        raise InputError("Zones from a drawing need a container with at least two axes.")
    left, bottom, right, top = shape.bounds
    home = problem.containers[0]
    size = without_noise(right - left), without_noise(top - bottom), *home.size[2:]
    corner = left, bottom, *(0.0 for _ in home.size[2:])
    return Zone(id=name, container=home.id, corner=corner, size=size)


@lru_cache(maxsize=65_536)
def _turns(
    axes: tuple[str, ...], size: tuple[float, ...], turn: tuple[str, ...], upright: tuple[bool, ...]
) -> tuple[tuple[float, ...], ...]:
    places = [at for at, name in enumerate(axes) if name in turn]
    sizes: dict[tuple[float, ...], None] = {}
    for exchanged in itertools.permutations(places):
        moved = dict(zip(places, exchanged, strict=True))
        sides = [moved.get(at, at) for at in range(len(axes))]
        standing = sides[axes.index("z")] if "z" in axes else len(upright)
        if standing >= len(upright) or upright[standing]:
            sizes[tuple(size[side] for side in sides)] = None
    return tuple(sizes)
