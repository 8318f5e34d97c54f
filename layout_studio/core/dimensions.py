"""The dimensions that an engineer's drawing states."""

import math
from typing import NamedTuple

from layout_studio.core.drawing import Drawing, Rectangles, Role
from layout_studio.core.geometry import joint_bounds
from layout_studio.core.shapes import Bounds
from layout_studio.core.value import Point

_MOST_DIMENSIONED = 6


class Dimension(NamedTuple):
    """`offset` is the unit vector towards the side on which its line is drawn."""

    start: Point
    end: Point
    offset: Point

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


def main_dimensions(drawing: Drawing, axes: int) -> list[Dimension]:
    """The width and height of a site, or of each size of container or rack.

    `axes` counts the problem's own. With one, the drawing's heights are only for show.
    """
    grounds = [mark for mark in drawing.outlines() if mark.role is Role.AREA]
    boxes: list[Bounds] = []
    for mark in grounds:
        if isinstance(mark, Rectangles):
            lows, highs = mark.corners.min(axis=1).tolist(), mark.corners.max(axis=1).tolist()
            boxes += [(*low, *high) for low, high in zip(lows, highs, strict=True)]
        else:
            boxes.append(mark.bounds)
    if axes == 1:
        boxes = [(left, bottom, right, bottom) for left, bottom, right, _ in boxes]
    if all(mark.layer == "Areas" for mark in grounds) and (site := joint_bounds(boxes)):
        boxes = [site]
    by_size = {(f"{r - x:.9g}", f"{t - y:.9g}"): (x, y, r, t) for x, y, r, t in reversed(boxes)}
    dimensions = []
    for left, bottom, right, top in sorted(by_size.values())[:_MOST_DIMENSIONED]:
        dimensions.append(Dimension((left, bottom), (right, bottom), (0, -1)))
        dimensions.append(Dimension((left, bottom), (left, top), (-1, 0)))
    return [dimension for dimension in dimensions if dimension.length > 0]
