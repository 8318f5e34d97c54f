"""Names the thing under a resting pointer, since many are too small for their label."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, QRect
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip, QWidget

from layout_studio.core.ref import Ref
from layout_studio.editing.entries import exists
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import tooltip

_SLACK = 4  # The tip goes when the pointer has moved this far.


class NameTips(QObject):
    def __init__(
        self, view: QWidget, ref_at: Callable[[QPointF], Ref | None], document: Document
    ) -> None:
        super().__init__(view)
        self._ref_at, self._document = ref_at, document
        view.installEventFilter(self)

    def eventFilter(self, view: QObject, event: QEvent) -> bool:
        if not (event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent)):
            return False
        assert isinstance(view, QWidget)
        near = QRect(event.pos(), event.pos()).adjusted(-_SLACK, -_SLACK, _SLACK, _SLACK)
        name = self._name_at(QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), tooltip(name), view, near)
        return True

    def _name_at(self, at: QPointF) -> str:
        ref, scenario = self._ref_at(at), self._document.scenario
        if ref is None or not exists(scenario, ref):  # A 3D view may lag behind an edit.
            return ""
        return editor_of(scenario.problem).name_of(scenario, ref)
