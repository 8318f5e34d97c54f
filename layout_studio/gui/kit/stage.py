"""The middle of the window: the canvases, and whatever else a kind shows there."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.view3d.panel import ScenePanel
from layout_studio.gui.widgets.builders import filled


class Stage(QWidget):
    """`content` holds the canvases, of which the first is the main one, and any 3D view."""

    def __init__(
        self, content: QWidget, *canvases: Canvas, scene_panel: ScenePanel | None = None
    ) -> None:
        super().__init__()
        self.canvases = canvases
        self.scene_panel = scene_panel
        filled(QVBoxLayout(self), content)

    @property
    def active(self) -> Canvas:
        return next((canvas for canvas in self.canvases if canvas.hasFocus()), self.canvases[0])

    def focus_next(self) -> None:
        """The main canvas or, from one canvas, the next."""
        following = self.canvases.index(self.active) + self.active.hasFocus()
        self.canvases[following % len(self.canvases)].setFocus()

    def fit(self) -> None:
        for canvas in self.canvases:
            canvas.fit()
        if self.scene_panel:
            self.scene_panel.fit()


def shared(orientation: Qt.Orientation, *parts: QWidget) -> QWidget:
    """Parts that start with equal room."""
    if len(parts) == 1:
        return parts[0]
    splitter = QSplitter(orientation, handleWidth=1)
    for part in parts:
        splitter.addWidget(part)
    splitter.setSizes([1000] * len(parts))
    return splitter
