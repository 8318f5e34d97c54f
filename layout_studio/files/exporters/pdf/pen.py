"""Plain text and ruled lines, in dots."""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from layout_studio.core.value import Point
from layout_studio.files.exporters.pdf.paper import Box
from layout_studio.files.exporters.plain_text import printable
from layout_studio.rendering.palette import LIGHT


class Type(NamedTuple):
    size: int
    bold: bool = False
    colour: str = LIGHT.ink

    @property
    def leading(self) -> float:
        return 1.25 * self.size


BODY = Type(12)
STRONG = Type(12, bold=True)
HEADING = Type(16, bold=True)
CAPTION = Type(9, colour=LIGHT.faint)


def sheet_font(style: Type) -> QFont:
    font = QFont(["Helvetica", "Arial", "Liberation Sans"])
    font.setStyleHint(QFont.StyleHint.SansSerif)
    font.setStyleStrategy(QFont.StyleStrategy.PreferNoShaping)  # Ligatures defeat a search.
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setPixelSize(style.size)
    font.setBold(style.bold)
    return font


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


class Pen:
    """It can measure text before its painter is open."""

    def __init__(self, painter: QPainter) -> None:
        self.painter = painter
        self._metrics: dict[Type, QFontMetricsF] = {}
        self._widths: dict[tuple[str, Type], float] = {}

    def width(self, text: str, style: Type) -> float:
        if (text, style) not in self._widths:
            if style not in self._metrics:
                self._metrics[style] = QFontMetricsF(sheet_font(style))
            self._widths[text, style] = self._metrics[style].horizontalAdvance(text)
        return self._widths[text, style]

    def wrap(self, text: str, style: Type, width: float, most: int) -> list[str]:
        """At most so many lines. If they cannot hold it all, the last ends in dots."""
        lines, letters = [text], len(text)
        while letters > 2 and (widest := max(self.width(one, style) for one in lines)) > width:
            letters = max(2, min(letters - 1, int(letters * width / widest * 1.1)))
            lines = textwrap.wrap(text, letters)
            if len(lines) > most:
                lines[most - 1 :] = [" ".join(lines[most - 1 :])[: letters - 1] + "…"]
        return lines

    def use(self, style: Type) -> None:
        self.painter.setFont(sheet_font(style))
        self.painter.setPen(QColor(style.colour))

    def write(self, text: str, at: Point, style: Type, anchor: float = 0) -> None:
        """`at` is on the baseline: at the text's start for `anchor` 0, and at its end for 1."""
        self.use(style)
        self.painter.drawText(QPointF(at[0] - anchor * self.width(text, style), at[1]), text)

    def write_within(self, text: str, box: Box, style: Type) -> None:
        """Smaller, on more lines, and at last cut short, as the box demands."""
        for size in range(style.size, min(style.size, CAPTION.size) - 1, -1):
            tried = style._replace(size=size)
            most = max(1, int(box.height / tried.leading))
            lines = self.wrap(one_line(text), tried, box.width, most)
            if not lines[-1].endswith("…"):
                break
        top = box.y + (box.height - len(lines) * tried.leading) / 2
        for index, line in enumerate(lines):
            self.write(line, (box.x, top + (index + 0.78) * tried.leading), tried)

    def line(self, start: Point, end: Point, weight: float = 0.7, colour: str = LIGHT.ink) -> None:
        self.painter.setPen(QPen(QColor(colour), weight))
        self.painter.drawLine(QLineF(*start, *end))

    def outline(self, box: Box, weight: float = 0.7, colour: str = LIGHT.ink) -> None:
        pen = QPen(QColor(colour), weight)
        pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
        self.painter.setPen(pen)
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawRect(QRectF(*box))

    def fill(self, box: Box, colour: str) -> None:
        self.painter.fillRect(QRectF(*box), QColor(colour))

    @contextmanager
    def moved(self, origin: Point, angle: float = 0, zoom: float = 1) -> Iterator[None]:
        self.painter.save()
        self.painter.translate(*origin)
        self.painter.rotate(angle)
        self.painter.scale(zoom, zoom)
        try:
            yield
        finally:
            self.painter.restore()
