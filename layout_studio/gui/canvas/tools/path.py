"""Draws a strip point by point along its middle."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from layout_studio.core.drawing import Mark, Role, shape_mark
from layout_studio.core.errors import InputError
from layout_studio.core.shapes import PathShape
from layout_studio.core.value import Point
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.handler import Pointer
from layout_studio.gui.canvas.tools.measure import length_and_angle
from layout_studio.gui.canvas.tools.points import ShapeTaker, ShapeTool


class PathTool(ShapeTool):
    """`width_for` gets the problem."""

    prompts = (
        "Click where it starts, or type that as x,y.",
        "Click the next point, or type a length or @dx,dy. Enter ends; Backspace steps back.",
    )

    def __init__(self, canvas: Canvas, take: ShapeTaker, width_for: Callable[[Any], float]) -> None:
        super().__init__(canvas, take)
        self._width_for = width_for

    def add(self, point: Point) -> None:
        self.points.append(point)

    def double_click(self, pointer: Pointer) -> None:
        self._end()

    def key(self, event: QKeyEvent) -> bool:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.points:
            self._end()
            return True
        return super().key(event)

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        strip = shape_mark(self._strip([*self.points, aim]), "", Role.GUIDE)
        return strip, length_and_angle(self.points[-1], aim, self.canvas.units)

    def _strip(self, points: list[Point]) -> PathShape:
        return PathShape(points=tuple(points), width=self._width_for(self.document.problem))

    def _end(self) -> None:
        if len(set(self.points)) < 2:
            raise InputError("A path needs at least two points.")
        self.finish(self._strip(self.points))
