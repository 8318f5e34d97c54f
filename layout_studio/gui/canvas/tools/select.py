"""Selects, moves and reshapes."""

import math

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Polygon
from layout_studio.editing.entries import entry, with_entries
from layout_studio.editing.locks import locked_among
from layout_studio.gui.canvas.annotations import handle_position, paint_handles
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.handler import PICK_REACH, Pointer
from layout_studio.gui.canvas.handles import Handle, Look, with_vertex
from layout_studio.gui.canvas.picking import gaps_to_segments, pick
from layout_studio.gui.canvas.snapping import Snap, grid_step
from layout_studio.gui.canvas.tools.gestures import BandGesture, Gesture, HandleGesture, MoveGesture
from layout_studio.gui.canvas.tools.tool import Tool
from layout_studio.gui.canvas.view import Drag
from layout_studio.rendering.painter import DrawingPainter

_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_HANDLE_REACH = 6
_SMALLEST_WITH_HANDLES = 22  # On a smaller thing, handles would leave nothing to grab.
_MOST_OF_A_BODY = 0.15  # Of its thickness beyond that, the share into which a handle reaches.


class SelectTool(Tool):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._pressed: Pointer | None = None
        self._gesture: Gesture | None = None
        self._hovered: Ref | None = None
        self._hot: Handle | None = None
        self._handles: tuple[object, list[Handle]] = None, []

    @property
    def busy(self) -> bool:
        return self._pressed is not None

    @property
    def hint(self) -> str:
        if self._gesture:
            return self._gesture.hint
        if self._hot:
            removal = " Double-click to delete it." if self._hot.remove else ""
            return f"{self._hot.text}: drag.{removal}"
        if chosen := self.document.highlighted:
            has_points = len(chosen) == 1 and self._polygon_of(min(chosen))
            adding = " Double-click its outline to add a point." if has_points else ""
            return f"Drag to move; arrow keys nudge.{adding}"
        return "Click to select, Shift-click to add, or drag a box. The wheel zooms; Space pans."

    @property
    def cursor(self) -> Qt.CursorShape:
        if isinstance(self._gesture, MoveGesture):
            return Qt.CursorShape.SizeAllCursor
        return Qt.CursorShape.PointingHandCursor if self._hot else Qt.CursorShape.ArrowCursor

    @property
    def appearance(self) -> object:
        return self._hot, self._hovered, self._gesture, self._gesture and self._gesture.appearance

    def press(self, pointer: Pointer) -> None:
        self._pressed, self._hot = pointer, self._handle_at(pointer)

    def context_click(self, pointer: Pointer) -> None:
        if (ref := self._pick(pointer)) and ref not in self.document.highlighted:
            self.document.select([ref])

    def move(self, pointer: Pointer) -> None:
        if self._pressed is None:
            self._hot, self._hovered = self._handle_at(pointer), self._pick(pointer, ground=False)
            self.canvas.pointer_moved.emit(Snap(pointer.world))
            return
        if self._gesture is None and pointer.has_left(self._pressed):
            pressed, self._pressed, self._hovered = self._pressed, None, None
            self._gesture, self._pressed = self._begin(pressed), pressed
        if self._gesture:
            self._gesture.update(pointer)

    def release(self, pointer: Pointer) -> None:
        gesture, pressed = self._gesture, self._pressed
        self._gesture = self._pressed = None
        if gesture:
            gesture.finish()
        elif pressed and not self._hot:
            clicked = {ref} if (ref := self._pick(pointer)) else set()
            self.document.select(self.document.selection ^ clicked if pointer.shift else clicked)

    def double_click(self, pointer: Pointer) -> None:
        handle = self._handle_at(pointer)
        if handle and handle.remove:
            self.document.edit("Delete point", handle.remove())
        elif not self._add_vertex(pointer):
            self.press(pointer)

    def key(self, event: QKeyEvent) -> bool:
        if event.key() not in _ARROWS or self.busy or not self.document.selection:
            return False
        far = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        step = grid_step(self.canvas.viewport.scale) * (10 if far else 1)
        dx, dy = (step * sign for sign in _ARROWS[event.key()])
        moved = self.canvas.view.moved(self.document.scenario, self._movable(), Drag(dx, dy))
        self.document.edit("Nudge", moved)
        return True

    def cancel(self) -> None:
        self._gesture = self._pressed = self._hot = None
        self.document.abandon()

    def paint(self, artist: DrawingPainter) -> None:
        if self._gesture:
            self._gesture.paint(artist)
            return
        if self._hovered:
            artist.restyle(self.canvas.drawing.only({self._hovered}), artist.palette.hover)
        paint_handles(artist, self._current_handles(), self._hot)

    def _begin(self, pressed: Pointer) -> Gesture:
        if self._hot:
            # A solver may have landed another layout since the handle was pressed.
            return HandleGesture(self.canvas, pressed, self._handle_at(pressed) or self._hot)
        selection = self.document.selection
        # Dragging across an area draws a box, unless the area was selected first.
        if self._pick(pressed) not in self.document.highlighted:
            grabbed = self._pick(pressed, ground=False)
            if grabbed is None:
                return BandGesture(self.canvas, pressed)
            self.document.select({grabbed, *(selection if pressed.shift else ())})
        return MoveGesture(self.canvas, pressed, self._movable())

    def _movable(self) -> frozenset[Ref]:
        self.document.committed.require_unfrozen()
        return self.document.unlocked_selection("move")

    def _pick(self, pointer: Pointer, *, ground: bool = True) -> Ref | None:
        reach = PICK_REACH / self.canvas.viewport.scale
        return pick(self.canvas.drawing, pointer.world, reach, ground=ground)

    def _current_handles(self) -> list[Handle]:
        document, canvas = self.document, self.canvas
        key = canvas.drawing, document.selection, canvas.viewport, document.scenario
        if self._handles[0] != key:
            self._handles = key, self._handles_in_view()
        return self._handles[1]

    def _handles_in_view(self) -> list[Handle]:
        selection, viewport = self.document.selection, self.canvas.viewport
        scenario = self.document.scenario
        if len(selection) > 1 or scenario.frozen or locked_among(scenario, selection):
            return []
        ref = next(iter(selection), None)
        bounds = self.canvas.drawing.only(self.document.highlighted).bounds
        if ref and not bounds:
            return []
        handles = self.canvas.view.handles(self.document.scenario, ref)
        extent = max(bounds[2] - bounds[0], bounds[3] - bounds[1]) if bounds else math.inf
        if extent * viewport.scale < _SMALLEST_WITH_HANDLES:
            return [handle for handle in handles if handle.look is Look.TURN]
        # Where handles crowd, the first of them stands for all until the user zooms in.
        spread: dict[tuple[float, float], Handle] = {}
        for handle in handles:
            x, y = handle_position(handle, viewport)
            if 0 <= x <= viewport.width and 0 <= y <= viewport.height:
                spread.setdefault((x // 10, y // 10), handle)
        return list(spread.values())

    def _handle_at(self, pointer: Pointer) -> Handle | None:
        def gap(handle: Handle) -> float:
            return math.dist(handle_position(handle, self.canvas.viewport), pointer.screen)

        nearest = min(self._current_handles(), key=gap, default=None)
        if nearest is None or gap(nearest) > _HANDLE_REACH:
            return None
        body, scale = (
            self.canvas.drawing.only(self.document.highlighted),
            self.canvas.viewport.scale,
        )
        on_an_edge = nearest.look in (Look.SIZE, Look.NEW_VERTEX)
        if on_an_edge and body.bounds and pick(body, pointer.world, 0):
            left, bottom, right, top = body.bounds
            thickness = min(right - left, top - bottom) * scale
            if gap(nearest) > _MOST_OF_A_BODY * (thickness - _SMALLEST_WITH_HANDLES):
                return None
        return nearest

    def _polygon_of(self, ref: Ref) -> Polygon | None:
        shape = getattr(entry(self.document.scenario, ref), "shape", None)
        return shape if isinstance(shape, Polygon) else None

    def _add_vertex(self, pointer: Pointer) -> bool:
        ref, scenario = self._pick(pointer), self.document.scenario
        if ref is None or not (shape := self._polygon_of(ref)) or locked_among(scenario, [ref]):
            return False
        for number, ring in enumerate(map(np.array, shape.rings)):
            edges = np.stack([ring, np.roll(ring, -1, axis=0)], axis=1)
            gaps, feet = gaps_to_segments(edges, pointer.world)
            edge = int(gaps.argmin())
            if gaps[edge] * self.canvas.viewport.scale <= PICK_REACH:
                thing = entry(scenario, ref).replace(
                    shape=with_vertex(shape, number, edge + 1, feet[edge])
                )
                self.document.edit("Add point", with_entries(scenario, {ref: thing}), [ref])
                return True
        return False
