"""A fair layout's placements as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, direction, rectangle_corners
from layout_studio.core.layout import Placement


@dataclass(frozen=True, eq=False)
class Stands:
    """One row per stand. `sizes` are depth and frontage; `angles` say where the fronts face."""

    centers: Floats
    sizes: Floats
    angles: Floats

    @classmethod
    def of(cls, placements: Sequence[Placement]) -> Self:
        numbers = chain.from_iterable((*p.center, *p.size, p.angle) for p in placements)
        rows = np.fromiter(numbers, float).reshape(-1, 5)
        return cls(rows[:, :2], rows[:, 2:4], rows[:, 4])

    def __len__(self) -> int:
        return len(self.angles)

    @cached_property
    def facing(self) -> Floats:
        return direction(self.angles)

    @cached_property
    def corners(self) -> Floats:
        """Corners 1 and 2 of each stand are the ends of its front."""
        return rectangle_corners(self.centers, self.sizes, self.angles)

    def aisles(self, width: float, *, behind: bool = False) -> Self:
        """The rectangles of floor in front of (or behind) the stands."""
        reach = (self.sizes[:, :1] + width) / 2 * (-1 if behind else 1)
        sizes = np.column_stack([np.full(len(self), width), self.sizes[:, 1]])
        return type(self)(self.centers + self.facing * reach, sizes, self.angles)
