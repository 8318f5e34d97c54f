"""The fair problem: the stands that earn most, or the most stands."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import ValidationError, ValidatorFunctionWrapHandler, field_validator, model_validator

from layout_studio.core.layout import added_to_placements
from layout_studio.core.links import Spacing
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.scaling import scaled
from layout_studio.core.units import Unit, format_number
from layout_studio.core.value import (
    Distance,
    Flag,
    Length,
    NonNegative,
    Number,
    Since,
    Value,
    optional,
)
from layout_studio.kinds.fair.problem.cautions import far_floor, narrow_exits
from layout_studio.kinds.fair.problem.parts import (
    Access,
    Area,
    CrossAisles,
    Egress,
    Exhibitor,
    Exit,
    Market,
    PlacementFields,
    Share,
    Stand,
    StandType,
    Zone,
)

__all__ = [
    "Access",
    "Area",
    "CrossAisles",
    "Egress",
    "Exhibitor",
    "Exit",
    "FairProblem",
    "Market",
    "Stand",
    "StandType",
    "Zone",
]

# The side of a usual stand, which is also a usual aisle, and a cell that divides it.
_USUAL_SIZES: dict[Unit, tuple[float, float]] = {
    "m": (3, 0.1),
    "cm": (300, 10),
    "mm": (3000, 100),
    "ft": (10, 0.25),
    "in": (120, 4),
}


class FairProblem(Problem):
    """`strips` is "single" for the paper's FLOP1 and "double" for FLOP2; `cell` is its δ.

    With `angle_per_area` and the angle "best", separate areas each take their own.
    With `stand_types` the objective is revenue, and `stand` is only where the stand tool starts.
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
    stand_types: tuple[StandType, ...] = optional(())
    mix_tolerance: Annotated[Share, Since(2)] = optional(0.05)
    side_premium: Annotated[NonNegative, Since(2)] = optional(0.0)
    column_discount: Annotated[Share, Since(2)] = optional(0.0)
    perimeter: Annotated[Flag, Since(2)] = optional(False)
    egress: Egress | None = optional(None)
    exhibitors: tuple[Exhibitor, ...] = optional(())
    spacing: tuple[Spacing, ...] = optional(())
    market: Market | None = optional(None)
    numbering: Annotated[Literal["rows", "letters", "hundreds"], Since(2)] = optional("rows")
    colouring: Annotated[Literal["type", "status", "sector", "price"], Since(2)] = optional("type")

    named_groups: ClassVar = ("areas", "zones", "exits", "stand_types", "exhibitors")
    references: ClassVar = {
        "exhibitors": ("type",),
        "spacing": ("source", "target"),
        PLACEMENTS: ("type", "exhibitor"),
    }
    placement_fields: ClassVar = added_to_placements(PlacementFields) | {"size", "angle"}
    cosmetic_fields: ClassVar = frozenset({"numbering", "colouring"})
    numbers_placements: ClassVar = True

    @classmethod
    def blank(cls, units: Unit = "m") -> Self:
        side, cell = _USUAL_SIZES[units]
        stand = Stand(depth=side, frontage=side)
        return cls(stand=stand, aisle=side, cell=cell, strips="double").in_units(units)

    @property
    def maximises(self) -> bool:
        return True

    @property
    def objective_noun(self) -> str:
        return "" if self.stand_types else "stand"

    @property
    def objective_scale(self) -> float:
        return min((one.list_price for one in self.stand_types if one.list_price), default=1.0)

    @property
    def exits(self) -> tuple[Exit, ...]:
        return self.egress.exits if self.egress else ()

    @property
    def types(self) -> dict[str, StandType]:
        return {one.id: one for one in self.stand_types}

    def with_lists(self, lists: Mapping[str, Sequence[Value]]) -> Self:
        changes: dict[str, Any] = dict(lists)
        if (exits := changes.pop("exits", None)) is not None:
            changes["egress"] = (self.egress or Egress()).replace(exits=exits)
        return self.replace(**changes)

    @property
    def suits_strips(self) -> bool:
        """Whether it is the paper's problem: equal stands, and no rule that strips would break."""
        access = self.access
        return not (
            self.stand_types
            or self.perimeter
            or self.egress
            or self.exhibitors
            or self.market
            or (access and (access.connected or access.destinations))
            or any(zone.column and zone.enabled for zone in self.zones)
        )

    @property
    def proof_scope(self) -> str:
        if not self.suits_strips:
            return ""
        turn = "in one direction" if self.angle == "best" else f"at {format_number(self.angle)}°"
        return f"for full-length strips {turn} on a grid of {self.length_text(self.cell)}"

    @property
    def dimensions(self) -> int:
        return 2

    def features(self) -> frozenset[str]:
        idle = set() if self.angle == "best" else {"angle_per_area"}
        if not self.stand_types:
            idle |= {"mix_tolerance", "side_premium", "column_discount"}
        return super().features() - idle

    def warnings(self) -> list[str]:
        if not (egress := self.egress):
            return []
        far = far_floor(self.areas, self.zones, egress, self.units)
        return [text for text in (narrow_exits(egress, self.units), far) if text]

    def fingerprint(self) -> str:
        """The crowd only gives a readout, so a change to it outdates no layout."""
        egress = self.egress and self.egress.replace(people=0, width_per_person=0)
        return Problem.fingerprint(self.model_copy(update={"egress": egress}))

    def scaled(self, factor: float) -> Self:
        """A type that is priced by its area keeps its price beside those that have their own."""
        priced = self.stand_types
        if any(one.price is not None for one in priced):
            priced = tuple(one.replace(price=one.list_price) for one in priced)
        return scaled(self.replace(stand_types=priced), factor)

    @model_validator(mode="after")
    def _ids_are_of_the_right_sort(self) -> Self:
        exhibitors, types = {one.id for one in self.exhibitors}, {None, *self.types}
        ends = exhibitors | {zone.id for zone in self.zones}
        for one in self.exhibitors:
            if one.type not in types:
                raise ValueError(f'"{one.id}" orders "{one.type}", which is no stand type')
        for at, rule in enumerate(self.spacing):
            if not rule.ends <= ends or rule.ends.isdisjoint(exhibitors):
                raise ValueError(f"spacing[{at}] should join an exhibitor to another or to a zone")
        return self

    @field_validator("angle", mode="wrap")
    @classmethod
    def _one_message(cls, angle: Any, validate: ValidatorFunctionWrapHandler) -> Any:
        try:
            return validate(angle)
        except ValidationError:
            raise ValueError('should be a number of degrees or "best"') from None
