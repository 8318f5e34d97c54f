"""Scales a picture of a plan by two points and the distance between them."""

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from layout_studio.core.backdrops import ImageUnderlay
from layout_studio.core.drawing import Path, Role
from layout_studio.core.errors import InputError
from layout_studio.core.units import Unit, format_length
from layout_studio.core.value import Point
from layout_studio.files.importers.adding import with_underlay
from layout_studio.files.importers.image import Picture
from layout_studio.gui.canvas.annotations import paint_snap
from layout_studio.gui.canvas.snapping import Snap
from layout_studio.gui.canvas.surface import Surface
from layout_studio.gui.importing.dialog import ImportDialog
from layout_studio.gui.widgets.builders import filled, label
from layout_studio.gui.widgets.numbers import localised, parse_length
from layout_studio.project import Project
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.underlays import Underlays


class PointPicker(Surface):
    """The picture, one unit to a pixel. It keeps the last two clicks."""

    picked = Signal()

    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self.points: list[Point] = []
        self.to_scale = False
        self.underlays = Underlays([picture.underlay()])
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if not self.panning and event.button() == Qt.MouseButton.LeftButton:
            at = event.position()
            self.points = [*self.points[-1:], self.viewport.to_world(at.x(), at.y())]
            self.update()
            self.picked.emit()

    def paint_foreground(self, artist: DrawingPainter) -> None:
        if len(self.points) == 2:
            artist.paint_mark(
                Path(np.array(self.points), layer="", role=Role.GUIDE), artist.palette.selection
            )
        for point in self.points:
            paint_snap(artist, Snap(point, "vertex"))


class PictureDialog(ImportDialog):
    def __init__(self, parent: QWidget, picture: Picture, units: Unit) -> None:
        super().__init__(parent, picture.name)
        self._picture, self._units = picture, units
        self.picker = PointPicker(picture)
        self.distance = QLineEdit()
        self.size_text = label(style="heading")
        self.picker.picked.connect(self._refresh)
        self.distance.textChanged.connect(self._refresh)
        self.distance.setMaximumWidth(120)
        ask = label("Click two points whose distance you know. They are")
        row = filled(
            QHBoxLayout(), ask, self.distance, label(f"{units} apart."), None, self.size_text
        )
        filled(QVBoxLayout(self), self.picker, row, self.buttons, margin=12).setStretch(0, 1)
        self._refresh()

    def added_to(self, project: Project, index: int) -> Project:
        return with_underlay(project, self._underlay())

    def _underlay(self) -> ImageUnderlay:
        if len(self.picker.points) < 2:
            raise InputError("Click two points.")
        one, other = self.picker.points
        return self._picture.underlay(one, other, parse_length(self.distance.text(), self._units))

    def _refresh(self) -> None:
        if len(self.picker.points) == 2:
            self.distance.setFocus()
        try:
            width, height = (format_length(side, self._units) for side in self._underlay().size)
            self.size_text.setText(localised(f"The picture is {width} by {height}."))
        except InputError:
            self.size_text.clear()
        self.confirm.setEnabled(bool(self.size_text.text()))
