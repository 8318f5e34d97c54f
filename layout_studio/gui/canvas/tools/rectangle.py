"""Draws a rectangle from two corners."""

import math

from layout_studio.core.drawing import Mark, Role, shape_mark
from layout_studio.core.errors import InputError
from layout_studio.core.shapes import Polygon
from layout_studio.core.value import Point
from layout_studio.gui.canvas.tools.points import ShapeTool


class RectangleTool(ShapeTool):
    prompts = (
        "Click or drag from a corner, or type it as x,y.",
        "Click the opposite corner, or type @width,height. Esc cancels.",
    )

    def add(self, point: Point) -> None:
        if not self.points:
            self.points = [point]
        elif point[0] == self.points[0][0] or point[1] == self.points[0][1]:
            raise InputError("A rectangle needs both a width and a height.")
        else:
            self.finish(Polygon.rectangle(self.points[0], point))

    def heading(self) -> Point:
        """A single length gives a square."""
        x, y = super().heading()
        return math.copysign(1, x), math.copysign(1, y)

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        sides = (self.length_text(abs(a - b)) for a, b in zip(aim, self.points[0], strict=True))
        return shape_mark(Polygon.rectangle(self.points[0], aim), "", Role.GUIDE), " × ".join(sides)
