"""Entries that join two things of a problem by their ids."""

from typing import Self

from pydantic import Field, model_validator

from layout_studio.core.value import Name, Value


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
