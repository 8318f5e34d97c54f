"""The base of all tools."""

from collections.abc import Callable
from dataclasses import dataclass

from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.handler import Handler


class Tool(Handler):
    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.document = canvas.document


@dataclass(frozen=True)
class ToolSpec:
    """A tool as the toolbar and the Draw menu offer it, under the heading `section`."""

    section: str
    label: str
    icon: str
    shortcut: str
    make: Callable[[Canvas], Tool]
    tip: str = ""
