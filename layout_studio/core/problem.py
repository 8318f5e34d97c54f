"""What all kinds of problem have in common."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, Self

from pydantic import PrivateAttr, model_validator

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.scaling import scaled
from layout_studio.core.units import Unit, format_length
from layout_studio.core.value import Value, require_unique

KIND_SPECIFIC_FIELDS = frozenset({"container", "container_copy", "rack", "size", "angle", "label"})


class Problem(Value):
    """An immutable description of what is to be laid out."""

    kind: str

    # The lists whose entries have ids, led by the one without which there is nothing to solve.
    named_groups: ClassVar[tuple[str, ...]] = ()
    # Which of KIND_SPECIFIC_FIELDS its placements use.
    placement_fields: ClassVar[frozenset[str]] = frozenset()
    # For each list, the fields of its entries that hold an id. A list comes before its referrers.
    references: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    _units: Unit = PrivateAttr(default="m")

    @property
    def units(self) -> Unit:
        """The unit of its lengths, which it takes from its project."""
        return self._units

    def in_units(self, units: Unit) -> Self:
        """The same numbers, read in another unit."""
        if units == self._units:
            return self
        copy = self.model_copy()
        copy._units = units
        return copy

    def scaled(self, factor: float) -> Self:
        """With every length multiplied, and every cost per length divided, by the factor."""
        return scaled(self, factor, self.axis_factors(factor))

    def axis_factors(self, factor: float) -> tuple[float, ...]:
        """What scaling by the factor does along each axis of a placement."""
        return (factor,) * self.dimensions

    def length_text(self, value: float) -> str:
        return format_length(value, self._units)

    @property
    def maximises(self) -> bool:
        """Whether a larger objective is better."""
        return False

    @property
    def objective_scale(self) -> float:
        """Objectives are compared relative to their size, or to this if they are smaller."""
        return 1.0

    @property
    def proof_scope(self) -> str:
        """What its bounds are limited to, to follow "proved best". Empty if they hold for all."""
        return ""

    @property
    def dimensions(self) -> int:
        """The number of coordinates in a placement's centre."""
        raise NotImplementedError

    def ids(self) -> Iterator[str]:
        for group in self.named_groups:
            yield from (entry.id for entry in getattr(self, group))

    def active(self) -> Self:
        """Without the zones that are switched off, or what refers to them. Solvers get this."""
        off = {zone.id for zone in getattr(self, "zones", ()) if not zone.enabled}
        if not off:
            return self
        fields = {**self.references, "zones": ("id",)}
        return self.model_copy(
            update={
                group: tuple(
                    e for e in getattr(self, group) if off.isdisjoint(getattr(e, f) for f in names)
                )
                for group, names in fields.items()
                if group != PLACEMENTS
            }
        )

    def fingerprint(self) -> str:
        """A digest of the content. Defaults are left out, so new optional fields keep it."""
        content = self.model_dump_json(exclude_defaults=True)
        return hashlib.sha256(content.encode()).hexdigest()[:16]

    def seated(self, placements: Sequence[Placement]) -> Sequence[Placement]:
        """The placements, with whatever the problem dictates about them brought up to date."""
        return placements

    def placement_fault(self, placement: Placement) -> str | None:
        """The field that makes a placement malformed for this problem, and why."""
        if len(placement.center) != self.dimensions:
            return f"center: should have {self.dimensions} entries"
        if "size" in self.placement_fields and len(placement.size) != self.dimensions:
            return f"size: should have {self.dimensions} entries"
        for field in ("container", "rack"):
            if field in self.placement_fields and getattr(placement, field) is None:
                return f"{field}: is missing"
        for field in (placement.model_fields_set & KIND_SPECIFIC_FIELDS) - self.placement_fields:
            if getattr(placement, field) != Placement.model_fields[field].default:
                return f"{field}: is not a field of a {self.kind} placement"
        return None

    def layout_fault(self, layout: Layout) -> str | None:
        for index, placement in enumerate(layout.placements):
            if fault := self.placement_fault(placement):
                return f"layout.placements[{index}].{fault}"
        return None

    @model_validator(mode="after")
    def _ids_are_unique_and_known(self) -> Self:
        require_unique(self.ids())
        known = set(self.ids())
        for group, fields in self.references.items():
            for position, entry in enumerate(getattr(self, group) if group != PLACEMENTS else ()):
                for name in (getattr(entry, field) for field in fields):
                    if name not in known:
                        raise ValueError(f'{group}[{position}] names the unknown id "{name}"')
        return self
