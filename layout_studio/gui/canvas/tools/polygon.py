"""Draws a polygon point by point."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from layout_studio.core.drawing import Mark, Region, Role
from layout_studio.core.errors import InputError
from layout_studio.core.geometry import shape_fault
from layout_studio.core.shapes import Polygon
from layout_studio.core.value import Point
from layout_studio.gui.canvas.handler import Pointer
from layout_studio.gui.canvas.tools.measure import length_and_angle
from layout_studio.gui.canvas.tools.points import ShapeTool

_CLOSING_REACH = 8  # Screen points


class PolygonTool(ShapeTool):
    prompts = (
        "Click the first point, or type it as x,y.",
        "Click the next point, or type a length or @dx,dy. Enter closes; Backspace steps back.",
    )

    def add(self, point: Point) -> None:
        if len(self.points) >= 3 and point == self.points[0]:
            self._close()
        else:
            self.points.append(point)

    def press(self, pointer: Pointer) -> None:
        reach = _CLOSING_REACH / self.canvas.viewport.scale
        if len(self.points) >= 3 and math.dist(pointer.world, self.points[0]) <= reach:
            self._close()
        else:
            super().press(pointer)

    def double_click(self, pointer: Pointer) -> None:
        if len(self.points) >= 3:
            self._close()

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.points:
            self._close()
            return True
        return super().key(event)

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        outline = Region([np.array([*self.points, aim])], layer="", role=Role.GUIDE)
        return outline, length_and_angle(self.points[-1], aim, self.canvas.units)

    def _close(self) -> None:
        if len(self.points) < 3:
            raise InputError("A polygon needs at least three points.")
        polygon = Polygon(points=tuple(self.points))
        if fault := shape_fault(polygon):
            raise InputError(f"The polygon {fault}. Backspace takes back the last point.")
        self.finish(polygon)
