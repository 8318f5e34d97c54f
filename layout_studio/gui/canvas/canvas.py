"""A surface on which the document is edited. It hands the user's input to the current tool."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication

from layout_studio.core.drawing import Drawing
from layout_studio.core.errors import InputError
from layout_studio.core.value import Point
from layout_studio.editing.entries import entries
from layout_studio.gui.canvas.annotations import paint_advice
from layout_studio.gui.canvas.handler import Handler, Pointer
from layout_studio.gui.canvas.snapping import Snap, Snapper, SnapSettings, unsnapped
from layout_studio.gui.canvas.surface import Surface
from layout_studio.gui.canvas.typed import OPENING_KEYS, TypedEntry
from layout_studio.gui.canvas.view import View
from layout_studio.gui.state.document import Document
from layout_studio.rendering.painter import DrawingPainter, Layer
from layout_studio.rendering.underlays import Underlays


class Canvas(Surface):
    pointer_moved = Signal(object)  # A Snap
    hint_changed = Signal(str)
    refused = Signal(str)
    tool_finished = Signal()

    def __init__(self, document: Document, view: View, snapping: SnapSettings) -> None:
        super().__init__()
        self.document = document
        self.view = view
        self.snapping = snapping
        self.caption = view.title
        self.measures_height = view.measures_height
        self.empty_hint = ""
        self.shows_underlays = False
        self.tool = Handler()
        self._snapper: Snapper | None = None
        self._selected = self.drawing
        self._last_position = QPointF()
        self._entry = TypedEntry(self)
        self._entry.entered.connect(self._on_typed)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(view.title or "Drawing")
        document.replaced.connect(self.forget_picture)
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self._show_selection)
        document.selection_changed.connect(self._show_tool)
        self.refresh()

    def use_tool(self, make: Callable[["Canvas"], Handler]) -> None:
        self.tool.cancel()
        self.tool = make(self)
        self._show_tool()

    def refresh(self) -> None:
        document = self.document
        if not self.view.suits(document.problem):
            return  # The workspace is about to replace this canvas.
        drawing = self.view.drawing(document.analysis).without(document.hidden)
        if self.shows_underlays and document.project.underlays != self.underlays.source:
            self.underlays = Underlays(document.project.underlays)
        if self.underlays.marks:
            drawing = Drawing([*self.underlays.marks, *drawing])
        self._snapper = None
        rescaled = self.units != document.project.units
        self.show_drawing(drawing, document.analysis.culprits, document.project.units)
        self._show_selection()
        drawing_by_hand = document.previewing or isinstance(QApplication.focusWidget(), Canvas)
        if rescaled:
            self.fit()
        elif not drawing_by_hand:
            self.keep_all_in_view()

    def snap(self, pointer: Pointer, point: Point, snapper: Snapper | None = None) -> Snap:
        """Snap a point to the whole drawing, or to the part that `snapper` holds."""
        if self.snapping.on == pointer.control:
            snap = unsnapped(point, self.viewport.scale)
        else:
            if snapper is None:
                snapper = self._snapper = self._snapper or Snapper(self.drawing)
            snap = snapper.snap(point, self.viewport.scale, self.snapping)
        self.pointer_moved.emit(snap)
        return snap

    def layers(self) -> list[Layer]:
        suited = self.view.suits(self.document.problem)
        return [*super().layers(), *(self.view.layers(self.document.analysis) if suited else ())]

    def paint_foreground(self, artist: DrawingPainter) -> None:
        artist.restyle(self._selected, artist.palette.selection)
        self.tool.paint(artist)
        if self.empty_hint and self._has_nothing_to_solve() and not self.tool.busy:
            paint_advice(artist, self.empty_hint)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if not self.panning and event.button() == Qt.MouseButton.LeftButton:
            with self._tool_at_work():
                self.tool.press(self._pointer(event))
        elif event.button() == Qt.MouseButton.RightButton and not self.tool.busy:
            self.tool.context_click(self._pointer(event))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not self.panning:
            with self._tool_at_work():
                self.tool.move(self._pointer(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_panning = self.panning
        if was_panning:
            super().mouseReleaseEvent(event)
            self._show_tool()
        is_the_tools = self.document.previewing or not was_panning
        if is_the_tools and event.button() == Qt.MouseButton.LeftButton:
            with self._tool_at_work():
                self.tool.release(self._pointer(event))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self.pans_with_left_button:
            with self._tool_at_work():
                self.tool.double_click(self._pointer(event))
        else:
            self.mousePressEvent(event)

    def event(self, event: QEvent) -> bool:
        # In the middle of a gesture, Delete or Undo would pull the ground from under it.
        if event.type() == QEvent.Type.ShortcutOverride and self.document.previewing:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        with self._tool_at_work():
            if event.key() == Qt.Key.Key_Escape:
                self._escape()
            elif self.tool.takes_typing and event.text() in OPENING_KEYS:
                self._entry.open_at(self._last_position.x(), self._last_position.y(), event.text())
            elif not self.tool.key(event):
                super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.pans_with_left_button = False
        if self.document.previewing:
            self.tool.cancel()

    def _has_nothing_to_solve(self) -> bool:
        return not entries(self.document.scenario, self.document.problem.named_groups[0])

    def _escape(self) -> None:
        if self.tool.busy:
            self.tool.cancel()
        else:
            self.document.select(())
            self.tool_finished.emit()

    def _on_typed(self, text: str) -> None:
        with self._tool_at_work():
            self.tool.typed(text)

    def _show_selection(self) -> None:
        self._selected = self.drawing.only(self.document.highlighted)
        self.update()

    def _pointer(self, event: QMouseEvent) -> Pointer:
        at = self._last_position = event.position()
        held = event.modifiers()
        return Pointer(
            self.viewport.to_world(at.x(), at.y()),
            (at.x(), at.y()),
            shift=bool(held & Qt.KeyboardModifier.ShiftModifier),
            control=bool(held & Qt.KeyboardModifier.ControlModifier),
        )

    @contextmanager
    def _tool_at_work(self) -> Iterator[None]:
        """Most mouse moves change nothing, and then must take no time from a solver."""
        before = self.tool, self.tool.appearance
        try:
            yield
        except InputError as error:
            if self.document.committed.frozen:  # No other point would fare better.
                self.tool.cancel()
            self.refused.emit(str(error))
        except Exception:
            self.tool.cancel()
            raise
        if (self.tool, self.tool.appearance) != before:
            self._show_tool()

    def _show_tool(self) -> None:
        self.hint_changed.emit(self.tool.hint)
        self.setCursor(self.tool.cursor)
        self.update()
