"""The drags of the select tool."""

import math
from collections.abc import Collection

from layout_studio.core.drawing import Role, shape_mark
from layout_studio.core.geometry import direction
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Polygon
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.gui.canvas.annotations import paint_snap, paint_tag
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.handler import Pointer
from layout_studio.gui.canvas.handles import Handle
from layout_studio.gui.canvas.picking import enclosed
from layout_studio.gui.canvas.snapping import Snap, Snapper
from layout_studio.gui.canvas.view import Drag
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.palette import Style

_TURN_STEP = 15


class Gesture:
    hint = ""

    def __init__(self, canvas: Canvas, start: Pointer) -> None:
        self.canvas, self.document, self.start = canvas, canvas.document, start
        self.snap: Snap | None = None
        self.tag = ""

    @property
    def appearance(self) -> object:
        return self.snap, self.tag

    def update(self, pointer: Pointer) -> None:
        raise NotImplementedError

    def finish(self) -> None:
        raise NotImplementedError

    def paint(self, artist: DrawingPainter) -> None:
        if self.snap:
            paint_snap(artist, self.snap)
            paint_tag(artist, self.snap.point, self.tag)

    def surroundings(self) -> Snapper:
        """What the dragged things can snap to. A layout gives way to its problem, so it is out."""
        drawing = self.canvas.drawing.without(self.document.highlighted)
        if all(ref.group != PLACEMENTS for ref in self.document.highlighted):
            drawing = type(drawing)([mark for mark in drawing if mark.role is not Role.ITEM])
        return Snapper(drawing)


class MoveGesture(Gesture):
    """The vertex nearest to where the selection was grabbed is the one that snaps."""

    hint = "Shift keeps the move level or upright. Ctrl inverts snapping. Esc cancels."

    def __init__(self, canvas: Canvas, start: Pointer, refs: Collection[Ref]) -> None:
        super().__init__(canvas, start)
        self._refs = refs
        self._before = self.document.scenario
        self._ghost = canvas.drawing.only(refs)
        self._anchor = Snapper(self._ghost).nearest_vertex(start.world) or start.world
        self._snapper = self.surroundings()

    def paint(self, artist: DrawingPainter) -> None:
        if self.snap and self.document.draft:  # The drawing waits for the solver; this does not.
            (x, y), view = self._anchor, artist.viewport
            shift = (self.snap.point[0] - x) * view.scale, (y - self.snap.point[1]) * view.scale
            ghostly = DrawingPainter(artist.painter, view.panned(*shift), artist.palette)
            ghostly.restyle(self._ghost, artist.palette.hover)
        super().paint(artist)

    def update(self, pointer: Pointer) -> None:
        (x, y), (from_x, from_y), (to_x, to_y) = self._anchor, self.start.world, pointer.world
        snap = self.canvas.snap(pointer, (x + to_x - from_x, y + to_y - from_y), self._snapper)
        dx, dy = without_noise(snap.point[0] - x), without_noise(snap.point[1] - y)
        if pointer.shift:
            dx, dy = (dx, 0.0) if abs(dx) >= abs(dy) else (0.0, dy)
            snap = Snap((x + dx, y + dy))
        if self.snap is None or snap.point != self.snap.point:
            drag = Drag(dx, dy, pointer.world)
            self.document.preview(self.canvas.view.moved(self._before, self._refs, drag))
            text = self.document.problem.length_text
            self.tag = f"Δx {text(dx)}   Δy {text(dy)}"
        self.snap = snap

    def finish(self) -> None:
        self.document.commit("Move")


class HandleGesture(Gesture):
    hint = "Ctrl inverts snapping. Esc cancels."

    def __init__(self, canvas: Canvas, start: Pointer, handle: Handle) -> None:
        super().__init__(canvas, start)
        self._handle = handle
        self._dragged_to: Point | None = None
        self._snapper = self.surroundings()

    def update(self, pointer: Pointer) -> None:
        if self._handle.pivot:
            self._turn(pointer)
            return
        (x, y), (from_x, from_y), (to_x, to_y) = self._handle.point, self.start.world, pointer.world
        self.snap = self.canvas.snap(pointer, (x + to_x - from_x, y + to_y - from_y), self._snapper)
        self._drag(self.snap.point)
        bounds = self.canvas.drawing.only(self.document.highlighted).bounds
        left, bottom, right, top = bounds or (0, 0, *self.snap.point)
        self.tag = " × ".join(map(self.document.problem.length_text, (right - left, top - bottom)))

    def finish(self) -> None:
        self.document.commit(self._handle.text)

    def _drag(self, to: Point) -> None:
        if to != self._dragged_to:
            self.document.preview(self._handle.drag(to))
            self._dragged_to = to

    def _turn(self, pointer: Pointer) -> None:
        assert self._handle.pivot is not None
        x, y = self._handle.pivot
        step = _TURN_STEP if self.canvas.snapping.on != pointer.control else 0.1
        heading = math.degrees(math.atan2(pointer.world[1] - y, pointer.world[0] - x))
        heading = round(heading / step) * step
        dx, dy = direction(heading) * max(1.0, abs(x), abs(y))
        self._drag((x + dx, y + dy))
        self.snap, self.tag = Snap(pointer.world), f"{(heading + 90) % 360 - 180:g}°"


class BandGesture(Gesture):
    hint = "Everything inside the box is selected."

    def __init__(self, canvas: Canvas, start: Pointer) -> None:
        super().__init__(canvas, start)
        self._box = Polygon.rectangle(start.world, start.world)

    @property
    def appearance(self) -> object:
        return self._box

    def update(self, pointer: Pointer) -> None:
        self._box = Polygon.rectangle(self.start.world, pointer.world)

    def finish(self) -> None:
        kept = self.document.selection if self.start.shift else frozenset()
        self.document.select(kept | enclosed(self.canvas.drawing, self._box.bounds))

    def paint(self, artist: DrawingPainter) -> None:
        accent = artist.palette.accent
        artist.paint_mark(shape_mark(self._box, "", Role.GUIDE), Style(accent, 1, accent, 0.08))
