"""The pointer's position, what it snaps to, and what the mouse does now."""

import math
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QSizePolicy, QStatusBar

from layout_studio.gui.canvas.snapping import Snap
from layout_studio.gui.pages.workspace import Workspace
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import label, set_mood
from layout_studio.gui.widgets.numbers import decimal_mark
from layout_studio.gui.widgets.wording import capitalised

_MESSAGE_MILLISECONDS = 7000


class StatusBar(QStatusBar):
    def __init__(self, document: Document, workspace: Workspace) -> None:
        super().__init__()
        self._document, self._workspace = document, workspace
        self._hint = ""
        self.position, self._snap, self.message = label(), label(style="faint"), label()
        self.position.setMinimumWidth(200)
        self._snap.setMinimumWidth(90)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._expiry = QTimer(self, singleShot=True, interval=_MESSAGE_MILLISECONDS)
        self._expiry.timeout.connect(self._show_hint)
        self.addWidget(self.position)
        self.addWidget(self._snap)
        self.addWidget(self.message, 1)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 8, 0)
        workspace.pointer_moved.connect(self._show_pointer)
        workspace.hint_changed.connect(self._set_hint)
        workspace.refused.connect(self.complain)
        document.edited.connect(self._drop_message)
        document.cautioned.connect(partial(self.say, mood="wary"))
        for clear in (self._show_hint, self.position.clear, self._snap.clear):
            document.opened.connect(clear)

    def say(self, text: str, mood: str = "good") -> None:
        self.message.setText(text)
        set_mood(self.message, mood)
        self._expiry.start()

    def complain(self, text: str) -> None:
        self.say(capitalised(text), "bad")

    def _set_hint(self, hint: str) -> None:
        self._hint = hint
        if not self._expiry.isActive():
            self._show_hint()

    def _drop_message(self) -> None:
        """A caution is about the edit that is under way, and so outlasts it."""
        if self.message.property("mood") != "wary":
            self._show_hint()

    def _show_hint(self) -> None:
        self._expiry.stop()
        self.message.setText(self._hint)
        set_mood(self.message, "quiet")

    def _show_pointer(self, snap: Snap) -> None:
        digits = max(0, math.ceil(math.log10(self._workspace.stage.active.viewport.scale)))
        x, y = (f"{value:z.{digits}f}".replace(".", decimal_mark()) for value in snap.point)
        units = self._document.project.units
        self.position.setText(f"x {x} {units}    y {y} {units}")
        self._snap.setText(f"snap: {snap.to}" if snap.to else "")
