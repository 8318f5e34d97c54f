"""The fair problem: as many stands as possible, in parallel strips."""

from typing import Any, ClassVar, Literal, Self

from pydantic import ValidationError, ValidatorFunctionWrapHandler, field_validator

from layout_studio.core.layout import added_to_placements
from layout_studio.core.problem import Problem
from layout_studio.core.shapes import Shape
from layout_studio.core.units import Unit, format_number
from layout_studio.core.value import (
    Count,
    Distance,
    Flag,
    Length,
    Name,
    Number,
    Point,
    Value,
    optional,
)

# The side of a usual stand, which is also a usual aisle, and a cell that divides it.
_USUAL_SIZES: dict[Unit, tuple[float, float]] = {
    "m": (3, 0.1),
    "cm": (300, 10),
    "mm": (3000, 100),
    "ft": (10, 0.25),
    "in": (120, 4),
}


class Area(Value):
    """Ground on which stands may be built."""

    id: Name
    shape: Shape


class Zone(Value):
    """Ground on which they may not, nor within `clearance` of it."""

    id: Name
    shape: Shape
    clearance: Distance = 0.0
    walkable: Flag = False
    enabled: Flag = optional(True)


class Stand(Value):
    """The size of every stand: the paper's w across the strip and h along it."""

    depth: Length
    frontage: Length


class Access(Value):
    """A disc of diameter `passage` must be able to roll from an entrance to every stand."""

    passage: Length
    entrances: tuple[Point, ...] = ()


class CrossAisles(Value):
    """A gap of `width` after at most `every` stands of a strip."""

    every: Count
    width: Length


class PlacementFields(Value):
    """`label` is the exhibitor's name."""

    label: str = optional("")


class FairProblem(Problem):
    """`strips` is "single" for the paper's FLOP1 and "double" for FLOP2; `cell` is its δ.

    With `angle_per_area` and the angle "best", separate areas each take their own.
    """

    kind: Literal["fair"] = "fair"
    areas: tuple[Area, ...] = ()
    zones: tuple[Zone, ...] = ()
    stand: Stand
    aisle: Distance
    cell: Length
    strips: Literal["single", "double"]
    angle: Number | Literal["best"] = 0.0
    angle_per_area: Flag = optional(False)
    access: Access | None = None
    cross_aisles: CrossAisles | None = None

    named_groups: ClassVar = ("areas", "zones")
    placement_fields: ClassVar = added_to_placements(PlacementFields) | {"size", "angle"}
    numbers_placements: ClassVar = True
    objective_noun: ClassVar = "stand"

    @classmethod
    def blank(cls, units: Unit = "m") -> Self:
        side, cell = _USUAL_SIZES[units]
        stand = Stand(depth=side, frontage=side)
        return cls(stand=stand, aisle=side, cell=cell, strips="double").in_units(units)

    @property
    def maximises(self) -> bool:
        return True

    @property
    def proof_scope(self) -> str:
        turn = "in one direction" if self.angle == "best" else f"at {format_number(self.angle)}°"
        return f"for full-length strips {turn} on a grid of {self.length_text(self.cell)}"

    @property
    def dimensions(self) -> int:
        return 2

    def features(self) -> frozenset[str]:
        idle = set() if self.angle == "best" else {"angle_per_area"}
        return super().features() - idle

    @field_validator("angle", mode="wrap")
    @classmethod
    def _one_message(cls, angle: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(angle)
        except ValidationError:
            raise ValueError('should be a number of degrees or "best"') from None
