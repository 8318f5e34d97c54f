"""The mapping between a drawing, whose y points up, and a surface, whose y points down."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from layout_studio.core.drawing import Mark, Rectangles, Role, Segments
from layout_studio.core.geometry import Floats
from layout_studio.core.shapes import Bounds
from layout_studio.core.value import Point

_SCALES = 1e-9, 1e7


@dataclass(frozen=True)
class Viewport:
    """`center` is the drawing's point in the middle; `scale` is in surface points per unit."""

    center: Point
    scale: float
    width: float
    height: float

    def to_screen(self, points: ArrayLike) -> Floats:
        offsets = (np.asarray(points, dtype=np.float64) - self.center) * (self.scale, -self.scale)
        places: Floats = offsets + np.array([self.width / 2, self.height / 2])
        return places

    def to_world(self, x: float, y: float) -> Point:
        return (
            self.center[0] + (x - self.width / 2) / self.scale,
            self.center[1] - (y - self.height / 2) / self.scale,
        )

    @property
    def bounds(self) -> Bounds:
        return *self.to_world(0, self.height), *self.to_world(self.width, 0)

    def shows(self, bounds: Bounds) -> bool:
        left, bottom, right, top = self.bounds
        return bounds[0] <= right and bounds[2] >= left and bounds[1] <= top and bounds[3] >= bottom

    def fitted(self, bounds: Bounds, margin: float) -> Self:
        left, bottom, right, top = bounds
        sides = (self.width, right - left), (self.height, top - bottom)
        scales = [max(room - 2 * margin, 1) / extent for room, extent in sides if extent > 0]
        center = (left + right) / 2, (bottom + top) / 2
        return replace(self, center=center, scale=_clamped(min(scales, default=self.scale)))

    def zoomed(self, factor: float, x: float, y: float) -> Self:
        """The drawing's point under (x, y) stays there."""
        fixed = self.to_world(x, y)
        scaled = replace(self, center=fixed, scale=_clamped(self.scale * factor))
        return scaled.panned(x - self.width / 2, y - self.height / 2)

    def panned(self, dx: float, dy: float) -> Self:
        return replace(self, center=self.to_world(self.width / 2 - dx, self.height / 2 - dy))

    def line_share(self, mark: Mark) -> float:
        """The share of its usual width that a line gets, so as not to swamp small things."""
        if isinstance(mark, Rectangles | Segments) and mark.role not in (Role.UNDERLAY, Role.ROUTE):
            return float(np.clip(mark.typical_size * self.scale / 14, 0.2, 1))
        return 1.0


def _clamped(scale: float) -> float:
    return min(max(scale, _SCALES[0]), _SCALES[1])
