"""What stands in for the 3D view where there is no OpenGL."""

from collections.abc import Collection

from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from layout_studio.core.drawing import Drawing
from layout_studio.core.isometric import isometric
from layout_studio.core.ref import Ref
from layout_studio.core.solids import Scene
from layout_studio.gui.canvas.surface import Surface
from layout_studio.rendering.painter import DrawingPainter


class IsometricView(Surface):
    picked = Signal(object, bool)  # A Ref or None, and whether Shift was held

    def __init__(self) -> None:
        super().__init__()
        self.scene = Scene()
        self.to_scale = False
        self.pans_with_left_button = True
        self._selected = Drawing()
        self._pressed_at = QPointF()

    def show_scene(
        self, scene: Scene, culprits: Collection[Ref], selected: Collection[Ref]
    ) -> None:
        if scene is not self.scene or culprits != self.culprits:
            self.scene = scene
            self.show_drawing(isometric(scene), culprits, self.units)
        self._selected = self.drawing.only(selected)
        self.update()

    def paint_foreground(self, artist: DrawingPainter) -> None:
        artist.restyle(self._selected, artist.palette.selection)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        at = event.position()
        if (at - self._pressed_at).manhattanLength() < 4:
            adding = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            self.picked.emit(self.ref_at(at), adding)
