"""Draws a circle from its centre and a point on it."""

import math

from layout_studio.core.drawing import Disc, Mark, Role
from layout_studio.core.errors import InputError
from layout_studio.core.shapes import Circle
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.gui.canvas.tools.points import ShapeTool


class CircleTool(ShapeTool):
    prompts = (
        "Click or drag from the centre, or type it as x,y.",
        "Click a point on the circle, or type the radius. Esc cancels.",
    )

    def add(self, point: Point) -> None:
        if not self.points:
            self.points = [point]
        elif radius := without_noise(round(math.dist(self.points[0], point), 9)):
            self.finish(Circle(center=self.points[0], radius=radius))
        else:
            raise InputError("A circle needs a radius above zero.")

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        radius = math.dist(self.points[0], aim)
        disc = Disc(self.points[0], radius, layer="", role=Role.GUIDE)
        return disc, f"radius {self.length_text(radius)}"
