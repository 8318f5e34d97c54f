"""Stretches: the rectangles of ground that are divided into stands."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import shapely
from numpy.typing import ArrayLike

from layout_studio.core.geometry import Floats, Geometry, polygons_in, turned
from layout_studio.core.value import Point
from layout_studio.kinds.fair.methods.blocks.modules import Profile

Span = tuple[float, float]
Box = tuple[float, float, float, float]  # Least across, least along, most across, most along.


class Frame(NamedTuple):
    """Coordinates in which x runs across the bands, towards `angle`, and y along them."""

    origin: Point
    angle: float

    def local(self, geometry: Geometry) -> Geometry:
        return shapely.transform(geometry, lambda points: turned(points - self.origin, -self.angle))

    def world(self, points: ArrayLike) -> Floats:
        result: Floats = turned(points, self.angle) + self.origin
        return result

    def rectangle(self, across: Span, along: Span) -> Geometry:
        return shapely.transform(shapely.box(across[0], along[0], across[1], along[1]), self.world)


@dataclass(frozen=True)
class Stretch:
    """Part of a band or wall row. It is filled from `start`, or if `backwards` from `end`.

    An end is open if an aisle passes it. `columns` are those that stand in its band.
    """

    frame: Frame
    profile: Profile
    low: float
    start: float
    end: float
    columns: tuple[Box, ...] = ()
    open_ends: tuple[bool, bool] = (True, True)
    backwards: bool = False

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def area(self) -> float:
        return self.length * self.profile.depth

    @property
    def across(self) -> Span:
        return self.low, self.low + self.profile.depth

    @property
    def body(self) -> Geometry:
        return self.frame.rectangle(self.across, (self.start, self.end))

    def without(self, cuts: Iterable[Span]) -> list[Self]:
        """What is left between the cuts, which are at least an aisle wide."""
        parts = []
        for start, end in outside(cuts, (self.start, self.end)):
            ends = self.open_ends[0] or start > self.start, self.open_ends[1] or end < self.end
            parts.append(replace(self, start=start, end=end, open_ends=ends))
        return parts

    def clear_of_columns(self, aisle: float, noise: float) -> Self:
        """Shortened until the aisle at each open end is this wide beside any column."""
        start, end = self.start, self.end
        for _, near, _, far in sorted(self.columns, key=lambda box: box[1]):
            if self.open_ends[0] and near < start - noise and far > start - aisle + noise:
                start = far + aisle
        for _, near, _, far in sorted(self.columns, key=lambda box: -box[3]):
            if self.open_ends[1] and far > end + noise and near < end + aisle - noise:
                end = near - aisle
        return replace(self, start=start, end=end)

    def own_columns(self) -> tuple[Box, ...]:
        """The columns within it, measured from the corner at which it is filled."""
        boxes = []
        for left, near, right, far in self.columns:
            if far > self.start and near < self.end:
                ahead = near - self.start, far - self.start
                first, last = (self.end - far, self.end - near) if self.backwards else ahead
                boxes.append((left - self.low, first, right - self.low, last))
        return tuple(boxes)


def outside(cuts: Iterable[Span], whole: Span) -> list[Span]:
    """The parts of `whole` that no cut covers."""
    spans, reached = [], whole[0]
    for start, end in sorted(cuts):
        if min(start, whole[1]) > reached:
            spans.append((reached, min(start, whole[1])))
        reached = max(reached, end)
    return [*spans, (reached, whole[1])] if reached < whole[1] else spans


def obstructed(region: Geometry, across: Span, along: Span, noise: float) -> list[Span]:
    """Where a strip is not wholly inside the region."""
    strip = shapely.box(across[0] + noise, along[0], across[1] - noise, along[1])
    return [(part.bounds[1], part.bounds[3]) for part in polygons_in(strip.difference(region))]


def rounded_inwards(spans: Sequence[Span], step: float, noise: float) -> list[Span]:
    """Ends that a curve or a slanted wall has made are moved to round coordinates."""
    inner = (
        (math.ceil((start - noise) / step) * step, math.floor((end + noise) / step) * step)
        for start, end in spans
    )
    return [(start, end) for start, end in inner if end > start]
