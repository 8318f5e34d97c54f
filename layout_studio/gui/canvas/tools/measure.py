"""Measures between two points."""

import math

import numpy as np

from layout_studio.core.drawing import Mark, Path, Role
from layout_studio.core.units import Unit, format_length
from layout_studio.core.value import Point
from layout_studio.gui.canvas.tools.points import PointsTool


def length_and_angle(start: Point, end: Point, units: Unit) -> str:
    angle = math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))
    return f"{format_length(math.dist(start, end), units)}   {round(angle, 1) % 360:g}°"


class MeasureTool(PointsTool):
    """The last measurement stays until the next begins."""

    prompts = "Click where to measure from.", "Click where to measure to. Esc clears."

    def add(self, point: Point) -> None:
        self.points = [*self.points, point] if len(self.points) == 1 else [point]

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        start, end = [*self.points, aim][:2]
        dx, dy = (self.length_text(abs(b - a)) for a, b in zip(start, end, strict=True))
        line = Path(np.array([start, end]), layer="", role=Role.GUIDE)
        return line, f"{length_and_angle(start, end, self.canvas.units)}   Δx {dx}   Δy {dy}"
