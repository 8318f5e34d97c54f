"""A fair layout's placements as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Self

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints, direction, rectangle_corners
from layout_studio.core.layout import Placement


@dataclass(frozen=True, eq=False)
class Stands:
    """One row per stand. `sizes` are depth and frontage; `angles` say where the fronts face."""

    centers: Floats
    sizes: Floats
    angles: Floats

    @classmethod
    def of(cls, placements: Sequence[Placement]) -> Self:
        centers = np.fromiter(chain.from_iterable(map(attrgetter("center"), placements)), float)
        sizes = np.fromiter(chain.from_iterable(map(attrgetter("size"), placements)), float)
        angles = np.fromiter(map(attrgetter("angle"), placements), float)
        return cls(centers.reshape(-1, 2), sizes.reshape(-1, 2), angles)

    def __len__(self) -> int:
        return len(self.angles)

    def where(self, chosen: Bools | Ints) -> Self:
        return type(self)(self.centers[chosen], self.sizes[chosen], self.angles[chosen])

    @cached_property
    def facing(self) -> Floats:
        return direction(self.angles)

    @cached_property
    def corners(self) -> Floats:
        """Corners 1 and 2 of each stand are the ends of its front."""
        return rectangle_corners(self.centers, self.sizes, self.angles)

    def turned(self, quarters: int) -> Self:
        """The same rectangles, with the left (1), back (2) or right (3) side as their front."""
        sizes = self.sizes[:, ::-1] if quarters % 2 else self.sizes
        return type(self)(self.centers, sizes, self.angles + 90 * quarters)

    def aisles(self, width: float, *, behind: bool = False) -> Self:
        """The rectangles of floor in front of (or behind) the stands."""
        reach = (self.sizes[:, :1] + width) / 2 * (-1 if behind else 1)
        sizes = np.column_stack([np.full(len(self), width), self.sizes[:, 1]])
        return type(self)(self.centers + self.facing * reach, sizes, self.angles)
