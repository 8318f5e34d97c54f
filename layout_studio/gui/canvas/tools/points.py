"""The base of tools that take a series of points, clicked, dragged or typed."""

import math
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from layout_studio.core.drawing import Mark
from layout_studio.core.geometry import direction
from layout_studio.core.shapes import Shape, clean_point
from layout_studio.core.value import Point
from layout_studio.gui.canvas.annotations import paint_snap, paint_tag
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.handler import Pointer
from layout_studio.gui.canvas.snapping import Snap
from layout_studio.gui.canvas.tools.tool import Tool
from layout_studio.gui.canvas.typed import heading_from, typed_point
from layout_studio.rendering.painter import DrawingPainter

# Takes a finished shape, and makes the undo step.
ShapeTaker = Callable[[Canvas, Shape], None]


class PointsTool(Tool):
    """Shift keeps the line from the last point at a multiple of 45°."""

    takes_typing = True
    prompts: tuple[str, str] = "", ""  # Before the first point, and after it.

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.points: list[Point] = []
        self.aim: Snap | None = None
        self._pressed: Pointer | None = None

    def add(self, point: Point) -> None:
        """Take the next point, and finish if that was the last."""
        raise NotImplementedError

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        """What the next point would give, and its dimensions."""
        raise NotImplementedError

    def heading(self) -> Point:
        """The direction of a typed length."""
        return heading_from(self.points[-1], self.aim.point if self.aim else self.points[-1])

    @property
    def busy(self) -> bool:
        return bool(self.points)

    @property
    def hint(self) -> str:
        return self.prompts[self.busy]

    def move(self, pointer: Pointer) -> None:
        self.aim = self.canvas.snap(pointer, pointer.world)
        if pointer.shift and self.points:
            (x, y), (to_x, to_y) = self.points[-1], self.aim.point
            along = direction(45 * round(math.degrees(math.atan2(to_y - y, to_x - x)) / 45))
            self.aim = Snap(clean_point((x, y) + along * (along @ (to_x - x, to_y - y))))

    def press(self, pointer: Pointer) -> None:
        self._pressed = None if self.points else pointer
        self._add_at(pointer)

    def release(self, pointer: Pointer) -> None:
        if self._pressed and self.points and pointer.has_left(self._pressed):
            self._add_at(pointer)

    def typed(self, text: str) -> None:
        last = self.points[-1] if self.points else None
        self.add(typed_point(text, last, self.heading() if last else (1, 0), self.canvas.units))

    def key(self, event: QKeyEvent) -> bool:
        if event.key() == Qt.Key.Key_Backspace and self.points:
            self.points.pop()
            return True
        return False

    def cancel(self) -> None:
        self.points = []

    def paint(self, artist: DrawingPainter) -> None:
        if self.points:
            aim = self.aim.point if self.aim else self.points[-1]
            mark, dimensions = self.sketch(aim)
            artist.paint_mark(mark, artist.palette.selection)
            paint_tag(artist, aim, dimensions)
        if self.aim:
            paint_snap(artist, self.aim)

    def length_text(self, length: float) -> str:
        return self.document.problem.length_text(length)

    def _add_at(self, pointer: Pointer) -> None:
        self.move(pointer)
        assert self.aim is not None
        if not self.points or self.aim.point != self.points[-1]:
            self.add(self.aim.point)


class ShapeTool(PointsTool):
    def __init__(self, canvas: Canvas, take: ShapeTaker) -> None:
        super().__init__(canvas)
        self._take = take

    def finish(self, shape: Shape) -> None:
        self._take(self.canvas, shape)
        self.points = []
