"""The balance at a glance: a bull's-eye, the mass on each rack, and the inertia."""

import math

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from layout_studio.core.units import Measure, format_number, round_step
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import filled, label, set_mood
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.theme import theme
from layout_studio.kinds.racks.problem import MOMENTS, RacksProblem


class BullsEye(QWidget):
    """The centre of mass about the target: from above, and as a height on the bar beside."""

    def __init__(self) -> None:
        super().__init__()
        self.offset = (0.0, 0.0, 0.0)
        self.range = 1.0
        self.setFixedSize(92, 74)

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, radius = theme().palette, 33
        x, y, z = (radius * part / self.range for part in self.offset)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(radius + 2, self.height() / 2)
            painter.setPen(QColor(palette.faint))
            painter.setBrush(QColor(palette.paper))
            for ring in (radius, radius / 2):
                painter.drawEllipse(QPointF(), ring, ring)
            bar = radius + 14
            lines = (
                (-radius, 0, radius, 0),
                (0, -radius, 0, radius),
                (bar, -radius, bar, radius),
                (bar - 5, 0, bar + 5, 0),
            )
            painter.drawLines([QLineF(*line) for line in lines])
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(palette.accent))
            painter.drawEllipse(QPointF(x, -y), 4, 4)
            painter.drawEllipse(QPointF(bar, -z), 4, 4)


class BalanceReadout(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.bulls_eye, self.offsets, self.masses = BullsEye(), label(), label(wrap=True)
        self.moments = {name: label() for name in MOMENTS}
        tensor = QGridLayout()
        tensor.setSpacing(0)
        for index, value in enumerate(self.moments.values()):
            tensor.addWidget(value, index % 3, index // 3)
        self._inertia_title = label(style="faint")
        eye = filled(QHBoxLayout(), self.bulls_eye, self.offsets, None)
        self._content = QWidget()
        filled(QVBoxLayout(self._content), eye, self.masses, self._inertia_title, tensor, spacing=3)
        filled(QVBoxLayout(self), self._content)
        document.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        problem, score = self._document.problem, self._document.analysis.score
        self._content.setVisible(score is not None)
        if score is None or not isinstance(problem, RacksProblem):
            return
        terms, text = score.terms, problem.length_text
        x, y, z = (terms[f"offset_{axis}"] for axis in "xyz")
        finest = problem.container.radius_at(0) / 100
        self.bulls_eye.offset = x, y, z
        self.bulls_eye.range = round_step(max(math.hypot(x, y), abs(z), finest))
        self.bulls_eye.update()
        lines = [
            f"{axis}  {'free' if aim is None else text(value)}"
            for axis, value, aim in zip("xyz", (x, y, z), problem.target, strict=True)
        ]
        lines.append(f"Outer ring {text(self.bulls_eye.range)}")
        self.offsets.setText(localised("\n".join(lines)))
        masses = (format_number(terms[f"mass_rack_{rack}"]) for rack in range(len(problem.racks)))
        self.masses.setText(localised(f"By rack: {'; '.join(masses)} kg"))
        self._inertia_title.setText(
            f"Inertia and its limits,{Measure.INERTIA.suffix(problem.units)}"
        )
        for name, limit in zip(MOMENTS, problem.inertia_limits, strict=True):
            within = "" if limit is None else f" / {format_number(limit)}"
            moment = format_number(terms[name])
            self.moments[name].setText(localised(f"{name}  {moment}{within}"))
            exceeded = any(fault.message.startswith(f"{name} is") for fault in score.violations)
            set_mood(self.moments[name], "bad" if exceeded else "" if limit is None else "good")
