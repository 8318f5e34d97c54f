"""Points typed on the keyboard, as in CAD."""

import math

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import direction
from layout_studio.core.shapes import clean_point
from layout_studio.core.units import Unit
from layout_studio.core.value import Point
from layout_studio.gui.widgets.numbers import decimal_mark, parse_length, parse_number

OPENING_KEYS = frozenset("0123456789@-.")


def typed_point(text: str, last: Point | None, heading: Point, units: Unit) -> Point:
    """Read `12.5` (that far along `heading`), `@50,0` (relative), `@10<45` (polar) or `3,4`.

    A semicolon may separate the two numbers, and must where commas are decimal marks.
    """
    body = text.strip().removeprefix("@")
    relative = body != text.strip()
    comma_separates = relative or decimal_mark() == "." or "." in body or last is None
    parts = body.split(";" if ";" in body or not comma_separates else ",")
    if "<" in body:
        length, _, angle = body.partition("<")
        dx, dy = direction(parse_number(angle)) * parse_length(length, units)
    elif len(parts) == 2:
        dx, dy = (parse_length(part, units) for part in parts)
        if not relative:
            return dx, dy
    elif len(parts) == 1 and last is not None:
        dx, dy = (component * parse_length(body, units) for component in heading)
    else:
        raise InputError("Type a point as x,y. After the first, a length or @dx,dy works too.")
    x, y = last or (0, 0)
    return clean_point((x + dx, y + dy))


def heading_from(start: Point, towards: Point) -> Point:
    length = math.dist(start, towards)
    return (
        ((towards[0] - start[0]) / length, (towards[1] - start[1]) / length) if length else (1, 0)
    )


class TypedEntry(QLineEdit):
    """The box that opens beside the pointer at the first digit."""

    entered = Signal(str)

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.setObjectName("typed")
        self.setFixedWidth(130)
        self.hide()

    def open_at(self, x: float, y: float, text: str) -> None:
        self.adjustSize()
        self.move(
            max(0, min(round(x) + 16, self._canvas.width() - self.width())),
            max(0, min(round(y) - 34, self._canvas.height() - self.height())),
        )
        self.setText(text)
        self.show()
        self.setFocus()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self._canvas.setFocus()
            self.hide()
            if event.key() != Qt.Key.Key_Escape:
                self.entered.emit(self.text())
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.hide()
