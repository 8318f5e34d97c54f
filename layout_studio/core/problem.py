"""What all kinds of problem have in common."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import compress
from operator import attrgetter, is_, ne
from typing import Any, ClassVar, Self

from pydantic import PrivateAttr, model_validator

from layout_studio.core.features import features_of
from layout_studio.core.layout import COMMON_FIELDS, Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.scaling import scaled
from layout_studio.core.units import Unit, format_length
from layout_studio.core.value import Value, require_unique


class Problem(Value):
    """An immutable description of what is to be laid out."""

    kind: str

    # The lists whose entries have ids, led by the one without which there is nothing to solve.
    named_groups: ClassVar[tuple[str, ...]] = ()
    # The fields that its placements use, besides those that all do.
    placement_fields: ClassVar[frozenset[str]] = frozenset()
    # For each list, the fields of its entries that hold an id. A list comes before its referrers.
    # An entry goes when the thing that it names does, unless the field is optional.
    references: ClassVar[Mapping[str, tuple[str, ...]]] = {}

    # Whether placements are things of their own, with numbers that solvers hand out.
    numbers_placements: ClassVar[bool] = False
    # What users call the features that some method refuses.
    feature_titles: ClassVar[Mapping[str, str]] = {}

    # Fields that only say how it is shown. They are no features, and outdate no layout.
    cosmetic_fields: ClassVar[frozenset[str]] = frozenset()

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
    def objective_noun(self) -> str:
        """What the objective counts, if it is a count."""
        return ""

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

    def features(self) -> frozenset[str]:
        """What it uses, as `core.features` names it. A kind may drop what has no effect."""
        idle = {"kind", *self.cosmetic_fields}
        return frozenset(one for one in features_of([self]) if one.partition("=")[0] not in idle)

    def warnings(self) -> list[str]:
        """Sentences about what it says but probably does not mean. They make no layout invalid."""
        return []

    def feature_title(self, feature: str) -> str:
        return self.feature_titles.get(feature, f'"{feature}"')

    @classmethod
    def foreign_fields(cls) -> frozenset[str]:
        """The fields of a placement that only other kinds use."""
        return frozenset(Placement.model_fields) - COMMON_FIELDS - cls.placement_fields

    def ids(self) -> Iterator[str]:
        for group in self.named_groups:
            yield from (entry.id for entry in getattr(self, group))

    def with_lists(self, lists: Mapping[str, Sequence[Value]]) -> Self:
        """With these lists replaced. A kind overrides it for one that lies deeper in its fields."""
        return self.replace(**lists)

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
        content = self.model_dump_json(exclude_defaults=True, exclude=set(self.cosmetic_fields))
        return hashlib.sha256(content.encode()).hexdigest()[:16]

    def seated(self, placements: Sequence[Placement]) -> Sequence[Placement]:
        """The placements, with whatever the problem dictates about them brought up to date."""
        return placements

    def placement_fault(self, placement: Placement) -> str | None:
        """As `layout_fault`, for one placement."""
        fault = self.layout_fault(Layout(placements=(placement,)))
        return fault and fault.removeprefix("layout.placements[0].")

    def layout_fault(self, layout: Layout) -> str | None:
        """A field that makes a placement malformed for this problem, and why."""
        fields, count = Placement.model_fields, self.dimensions
        rules: list[tuple[str, Callable[[Any], bool], str]] = [
            (name, lambda value: len(value) != count, f"should have {count} entries")
            for name in ("center", *self.placement_fields & {"size"})
        ]
        rules += [
            (name, partial(is_, None), "is missing")
            for name in sorted(self.placement_fields)
            if not fields[name].exclude_if
        ]
        rules += [
            (name, partial(ne, fields[name].default), f"is not a field of a {self.kind} placement")
            for name in sorted(self.foreign_fields())
        ]
        for name, is_wrong, reason in rules:
            wrong = map(is_wrong, map(attrgetter(name), layout.placements))
            for index in compress(range(len(layout.placements)), wrong):
                return f"layout.placements[{index}].{name}: {reason}"
        return None

    @model_validator(mode="after")
    def _ids_are_unique_and_known(self) -> Self:
        require_unique(self.ids())
        known = {None, *self.ids()}
        for group, fields in self.references.items():
            for position, entry in enumerate(getattr(self, group) if group != PLACEMENTS else ()):
                for name in (getattr(entry, field) for field in fields):
                    if name not in known:
                        raise ValueError(f'{group}[{position}] names the unknown id "{name}"')
        return self
