"""The entries of a boxes problem's lists."""

import math
from typing import Annotated

from pydantic import Discriminator, Field, Tag

from layout_studio.core.links import Pair
from layout_studio.core.value import (
    LENGTH_PER_AXIS,
    Flag,
    Index,
    LengthPower,
    Name,
    NonNegative,
    Number,
    Positive,
    Value,
    optional,
)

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
