"""A tool that needs one point, clicked or typed."""

from collections.abc import Callable
from functools import partial

from layout_studio.core.value import Point
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.tools.points import PointsTool
from layout_studio.gui.canvas.tools.tool import ToolSpec

PointTaker = Callable[[Canvas, Point], None]


class ClickTool(PointsTool):
    """It stays in use, for the next point, until Escape."""

    def __init__(self, canvas: Canvas, take: PointTaker, prompt: str) -> None:
        super().__init__(canvas)
        self._take = take
        self.prompts = prompt, prompt

    def add(self, point: Point) -> None:
        self._take(self.canvas, point)


def clicking(
    section: str, label: str, icon: str, key: str, take: PointTaker, prompt: str
) -> ToolSpec:
    return ToolSpec(section, label, icon, key, partial(ClickTool, take=take, prompt=prompt), prompt)
