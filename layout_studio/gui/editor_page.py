"""Arranges the workspace and the panels."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QFrame, QSplitter, QVBoxLayout, QWidget

from layout_studio.gui.document import Document
from layout_studio.gui.panels.outline import Outline
from layout_studio.gui.panels.properties import Properties
from layout_studio.gui.panels.readouts import Readouts
from layout_studio.gui.panels.tables import Tables
from layout_studio.gui.preferences import settings
from layout_studio.gui.solve_control import SolveControl
from layout_studio.gui.widgets import filled
from layout_studio.gui.workspace import Workspace


class EditorPage(QWidget):
    def __init__(self, document: Document, solver: SolveControl) -> None:
        super().__init__()
        self.workspace = Workspace(document)
        self.outline = Outline(document)
        self.tables = Tables(document)
        self.readouts = Readouts(document, solver)
        self.properties = Properties(document)
        self.tables.problems.chosen.connect(self.workspace.reveal_selection)

        self.side = QWidget()
        self.side.setMinimumWidth(260)
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Plain)
        rule.setStyleSheet("color: palette(mid)")
        filled(QVBoxLayout(self.side), self.readouts, rule, self.properties, spacing=0).setStretch(
            2, 1
        )
        across = Qt.Orientation.Horizontal
        top = _split("outline", across, (self.outline, 200), (self.workspace, 0))
        left = _split("tables", Qt.Orientation.Vertical, (top, 0), (self.tables, 160))
        filled(QVBoxLayout(self), _split("side", across, (left, 0), (self.side, 290)))

    def remember_sizes(self) -> None:
        for splitter in self.findChildren(QSplitter):
            if splitter.objectName():
                settings().setValue(f"splitter/{splitter.objectName()}", splitter.saveState())


def _split(name: str, orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """The part of size 0 takes the room that is left."""
    splitter = QSplitter(orientation, handleWidth=1, childrenCollapsible=False)
    splitter.setObjectName(name)
    for index, (widget, size) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, int(size == 0))
    splitter.setSizes([size or 400 for _, size in parts])
    if isinstance(state := settings().value(f"splitter/{name}"), QByteArray):
        splitter.restoreState(state)
    return splitter
