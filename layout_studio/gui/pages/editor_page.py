"""Arranges the workspace and the panels."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QSplitter, QVBoxLayout, QWidget

from layout_studio.gui.pages.workspace import Workspace
from layout_studio.gui.panels.outline import Outline
from layout_studio.gui.panels.properties import Properties
from layout_studio.gui.panels.readouts import Readouts
from layout_studio.gui.panels.tables import Tables
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.builders import filled
from layout_studio.gui.widgets.preferences import settings


class EditorPage(QWidget):
    def __init__(self, document: Document, solver: SolveControl) -> None:
        super().__init__()
        self._document = document
        self.workspace = Workspace(document)
        self.outline = Outline(document)
        self.tables = Tables(document)
        self.readouts = Readouts(document, solver)
        self.properties = Properties(document)
        self.tables.problems.chosen.connect(self.workspace.reveal_selection)

        self._sizes: dict[str, QByteArray] = {}
        self.side = QWidget()
        self.side.setMinimumWidth(260)
        rule = QFrame(frameShape=QFrame.Shape.HLine, frameShadow=QFrame.Shadow.Plain)
        rule.setStyleSheet("color: palette(mid)")
        column = filled(QVBoxLayout(self.side), self.readouts, rule, self.properties, spacing=0)
        column.setStretchFactor(self.properties, 1)
        across = Qt.Orientation.Horizontal
        top = self._split("outline", across, (self.outline, 200), (self.workspace, 0))
        left = self._split("tables", Qt.Orientation.Vertical, (top, 0), (self.tables, 160))
        filled(QVBoxLayout(self), self._split("side", across, (left, 0), (self.side, 290)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """An Escape that no panel has a use for clears the selection, as on the canvas."""
        if event.key() == Qt.Key.Key_Escape:
            self._document.select(())
        else:
            super().keyPressEvent(event)

    def remember_sizes(self) -> None:
        """Those that the user has changed."""
        for key, state in self._sizes.items():
            settings().setValue(key, state)

    def _split(self, name: str, way: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
        """The part of size 0 takes the room that is left."""
        splitter, key = QSplitter(way, handleWidth=1, childrenCollapsible=False), f"splitter/{name}"
        for index, (widget, size) in enumerate(parts):
            splitter.addWidget(widget)
            splitter.setStretchFactor(index, int(size == 0))
        splitter.setSizes([size or 400 for _, size in parts])
        if isinstance(state := settings().value(key), QByteArray):
            splitter.restoreState(state)
        splitter.splitterMoved.connect(lambda: self._sizes.update({key: splitter.saveState()}))
        return splitter
