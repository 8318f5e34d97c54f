"""Entries that join two things of a problem by their ids."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from layout_studio.core.value import Distance, Name, Value, optional


class Pair(Value):
    """Undirected. Files call the two ends "from" and "to"."""

    source: Name = Field(alias="from")
    target: Name = Field(alias="to")

    @property
    def ends(self) -> frozenset[str]:
        return frozenset((self.source, self.target))

    @model_validator(mode="after")
    def _ends_differ(self) -> Self:
        if self.source == self.target:
            raise ValueError(f'joins "{self.source}" to itself')
        return self


class Spacing(Pair):
    """Limits on the true distance between the nearest points of two things."""

    least: Distance = optional(0.0)
    most: Distance | None = optional(None)

    since: ClassVar = 2

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        if self.most is not None and self.most < self.least:
            raise ValueError(f"the most, {self.most:g}, is below the least, {self.least:g}")
        return self
