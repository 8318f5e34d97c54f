"""Layouts: where things are."""

from typing import Annotated, Literal

from pydantic import Field

from layout_studio.core.value import (
    LENGTH_PER_AXIS,
    Flag,
    Index,
    Name,
    NonNegative,
    Number,
    Positive,
    Real,
    Value,
    optional,
)


class Placement(Value):
    """The place of one item. Each kind of problem uses the fields that it needs."""

    item: Name
    container: Name | None = None
    container_copy: Index = 0
    rack: Index | None = None
    center: Annotated[tuple[Number, ...], Field(min_length=1), LENGTH_PER_AXIS]
    size: Annotated[tuple[Positive, ...], LENGTH_PER_AXIS] = ()
    angle: Number = 0.0
    label: str = optional("")
    locked: Flag = optional(False)


class Layout(Value):
    """Placements and, when they come straight from a solver, what it knows about them.

    `status` is "optimal" only if the objective meets a proved bound. `fingerprint` identifies
    the problem that the layout was made for, so that it can be marked out of date.
    """

    status: Literal["optimal", "feasible"] | None = optional(None)
    objective: Real | None = optional(None)
    bound: Real | None = optional(None)
    method: str | None = optional(None)
    seed: Annotated[int, Field(strict=True)] | None = optional(None)
    seconds: NonNegative | None = optional(None)
    fingerprint: str | None = optional(None)
    placements: tuple[Placement, ...] = ()

    def edited(self, placements: tuple[Placement, ...]) -> "Layout":
        """Other placements, without the solver's claims about the old ones."""
        return Layout(placements=placements, fingerprint=self.fingerprint)

    @property
    def locked(self) -> tuple[Placement, ...]:
        return tuple(placement for placement in self.placements if placement.locked)
