"""What a canvas hands the user's input to: the life cycle that all tools share."""

import math
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from layout_studio.core.value import Point
from layout_studio.rendering.painter import DrawingPainter

PICK_REACH = 5  # Screen points
_DRAG_THRESHOLD = 4


@dataclass(frozen=True)
class Pointer:
    world: Point
    screen: Point
    shift: bool = False
    control: bool = False

    def has_left(self, other: "Pointer") -> bool:
        """Whether it is far enough from `other` to mean a drag and not a click."""
        return math.dist(self.screen, other.screen) >= _DRAG_THRESHOLD


class Handler:
    """It is `busy` from a gesture's start until its one undo step. Escape calls `cancel`.

    It may raise InputError at any time; the user sees the message and can carry on.
    """

    takes_typing = False

    @property
    def busy(self) -> bool:
        return False

    @property
    def hint(self) -> str:
        """What the mouse does now."""
        return ""

    @property
    def cursor(self) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    @property
    def appearance(self) -> object:
        """While it stays equal, so do the hint, the cursor and what the tool paints."""
        return object()

    def press(self, pointer: Pointer) -> None: ...

    def context_click(self, pointer: Pointer) -> None:
        """The context menu is about to open."""

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def key(self, event: QKeyEvent) -> bool:
        """Return whether the key was used."""
        return False

    def typed(self, text: str) -> None: ...

    def cancel(self) -> None: ...

    def paint(self, artist: DrawingPainter) -> None: ...
