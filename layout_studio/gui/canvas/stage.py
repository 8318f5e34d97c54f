"""The middle of the window: the canvases, and whatever else a kind shows there."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.widgets import filled


class Stage(QWidget):
    """`content` holds the canvases; the first is the main one."""

    def __init__(self, content: QWidget, *canvases: Canvas) -> None:
        super().__init__()
        self.canvases = canvases
        filled(QVBoxLayout(self), content)

    @property
    def active(self) -> Canvas:
        return next((canvas for canvas in self.canvases if canvas.hasFocus()), self.canvases[0])

    def fit(self) -> None:
        for canvas in self.canvases:
            canvas.fit()
