"""The things that a fair is made of."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from layout_studio.core.layout import FIXES
from layout_studio.core.shapes import Shape
from layout_studio.core.value import (
    Count,
    Distance,
    Flag,
    Index,
    Length,
    Name,
    NonNegative,
    Point,
    Since,
    Value,
    optional,
)

Share = Annotated[NonNegative, Field(le=1)]
OpenSides = Annotated[int, Field(strict=True, ge=1, le=4)]


class Area(Value):
    """Ground on which stands may be built."""

    id: Name
    shape: Shape


class Zone(Value):
    """Ground on which they may not, nor within `clearance` of it.

    A `column` is the exception: stands may enclose or touch it, and nobody walks through it.
    """

    id: Name
    shape: Shape
    clearance: Distance = 0.0
    walkable: Flag = False
    column: Annotated[Flag, Since(2)] = optional(False)
    enabled: Flag = optional(True)


class Stand(Value):
    """The size of every stand that has no type: the paper's w across the strip and h along it."""

    depth: Length
    frontage: Length


class StandType(Value):
    """A size on sale, as depth and frontage. With `turn`, either side may be the front.

    There are from `least` to `most` of it, and it is that `share` of the number of stands.
    """

    id: Name
    size: tuple[Length, Length]
    turn: Flag = optional(False)
    price: NonNegative | None = optional(None)
    open_sides: OpenSides = optional(1)
    least: Index = optional(0)
    most: Index | None = optional(None)
    share: Share | None = optional(None)

    since: ClassVar = 2

    @property
    def area(self) -> float:
        return self.size[0] * self.size[1]

    @property
    def list_price(self) -> float:
        return self.area if self.price is None else self.price

    @property
    def sizes(self) -> tuple[tuple[float, float], ...]:
        """Each depth and frontage that it may have."""
        return tuple(dict.fromkeys((self.size, self.size[::-1]) if self.turn else (self.size,)))

    @model_validator(mode="after")
    def _counts_agree(self) -> Self:
        if self.most is not None and self.most < self.least:
            raise ValueError(f'"{self.id}" needs at least {self.least} but at most {self.most}')
        return self


class Exhibitor(Value):
    """Gets one stand: of this type, or of any, with at least so many open sides."""

    id: Name
    type: Name | None = optional(None)
    open_sides: OpenSides = optional(1)
    sector: str = optional("")

    since: ClassVar = 2


class Access(Value):
    """A disc of diameter `passage` must be able to roll from an entrance to every stand.

    It must also come within a passage of each of the `destinations`, such as a toilet's door.
    If `connected`, all entrances and stands share one floor.
    """

    passage: Length
    entrances: tuple[Point, ...] = ()
    connected: Annotated[Flag, Since(2)] = optional(False)
    destinations: Annotated[tuple[Point, ...], Since(2)] = optional(())


class Exit(Value):
    """The part of the outline within half its width of its centre."""

    id: Name
    center: Point
    width: Length

    since: ClassVar = 2


class Egress(Value):
    """The ways out. No stand lies within `clear` of an exit.

    `people` and `width_per_person` give the width of exit that the crowd needs, as a readout.
    """

    exits: tuple[Exit, ...] = ()
    clear: Distance = 0.0
    max_travel: Length | None = None
    max_dead_end: Distance | None = None
    people: Index = optional(0)
    width_per_person: Distance = optional(0.0)

    since: ClassVar = 2


class CrossAisles(Value):
    """A gap of `width` after at most `every` stands of a strip."""

    every: Count
    width: Length


class Market(Value):
    """Stalls line the walkable paths, facing them: this many, or as many as fit."""

    stalls: Count | None = None

    since: ClassVar = 2


class PlacementFields(Value):
    """`label` is a name that the user wrote on the stand; `exhibitor` is one of the problem's.

    `price` is what a reserved or sold stand was agreed at, whatever is built round it later.
    """

    label: str = optional("")
    type: Annotated[Name | None, Since(2)] = optional(None)
    exhibitor: Annotated[Name | None, Since(2)] = optional(None)
    status: Annotated[Literal["free", "reserved", "sold"], Since(2), FIXES] = optional("free")
    price: Annotated[NonNegative | None, Since(2)] = optional(None)
