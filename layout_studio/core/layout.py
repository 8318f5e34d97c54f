"""Layouts: where things are."""

from typing import TYPE_CHECKING, Annotated, Any, Literal

from pydantic import Field

from layout_studio.core.value import (
    LENGTH_PER_AXIS,
    Flag,
    Name,
    NonNegative,
    Number,
    Positive,
    Real,
    Value,
    optional,
)

COMMON_FIELDS = frozenset({"item", "center", "locked"})
FIXES = object()  # Marks a kind's field that acts as a lock once it differs from its default.
_fixing_fields: dict[str, object] = {}


class Placement(Value):
    """The place of one item. A kind may use `size` and `angle`, and adds fields of its own."""

    item: Name
    center: Annotated[tuple[Number, ...], Field(min_length=1), LENGTH_PER_AXIS]
    size: Annotated[tuple[Positive, ...], LENGTH_PER_AXIS] = ()
    angle: Number = 0.0
    locked: Flag = optional(False)

    @property
    def fixed(self) -> bool:
        """Whether it must stay as it is: it is locked, or has a status such as "sold"."""
        return self.locked or not _fixing_fields.items() <= self.__dict__.items()

    if TYPE_CHECKING:  # The kinds' fields exist only at run time.

        def __init__(self, **fields: Any) -> None: ...

        def __getattr__(self, name: str) -> Any: ...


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
        return tuple(placement for placement in self.placements if placement.fixed)


def added_to_placements(extra: type[Value]) -> frozenset[str]:
    """Give `Placement` the fields of a kind's class, and return their names.

    There is one class for all kinds, so that scripts need not say which kind a placement is for.
    Each field needs a default. One that is not `optional` says where the thing is, and is written
    before the centre; it must be given if its default is None.
    """
    fields = Placement.model_fields
    for name, field in extra.model_fields.items():
        if FIXES in field.metadata:
            _fixing_fields[name] = field.default
        before = "locked" if field.exclude_if else "center"
        ordered = list(fields.items())
        ordered.insert(list(fields).index(before), (name, field))
        fields.clear()
        fields.update(ordered)
    Placement.model_rebuild(force=True)
    Layout.model_rebuild(force=True)
    return frozenset(extra.model_fields)
