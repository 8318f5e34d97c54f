"""Joins two things by a drag, or by two clicks."""

from collections.abc import Callable, Collection

import numpy as np

from layout_studio.core.drawing import Drawing, Path, Role
from layout_studio.core.errors import InputError
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.value import Point
from layout_studio.editing.entries import entry
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.handler import PICK_REACH, Pointer
from layout_studio.gui.canvas.picking import pick
from layout_studio.gui.canvas.snapping import Snap
from layout_studio.gui.canvas.tools.tool import Tool
from layout_studio.rendering.painter import DrawingPainter


class LinkTool(Tool):
    """`take` gets the ids of the two ends, and makes the undo step."""

    def __init__(self, canvas: Canvas, take: Callable[[Canvas, str, str], None]) -> None:
        super().__init__(canvas)
        self._take = take
        self._source: Ref | None = None
        self._source_id = ""  # A solver may renumber the placements before the link ends.
        self._hovered: Ref | None = None
        self._start: Point = (0, 0)
        self._aim: Point = (0, 0)

    @property
    def busy(self) -> bool:
        return self._source is not None

    @property
    def hint(self) -> str:
        if self.busy:
            return "End on the thing to join. Esc cancels."
        return "Drag from one thing to another."

    def move(self, pointer: Pointer) -> None:
        bodies = Drawing([m for m in self.canvas.drawing if m.role in (Role.ITEM, Role.ZONE)])
        self._aim = pointer.world
        self.canvas.pointer_moved.emit(Snap(pointer.world))
        self._hovered = pick(bodies, pointer.world, PICK_REACH / self.canvas.viewport.scale)

    def press(self, pointer: Pointer) -> None:
        self.move(pointer)
        if self._source is None and self._hovered:
            self._source, self._source_id = self._hovered, self._id_of(self._hovered)
            self._start = pointer.world

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        target_id = self._id_of(self._hovered) if self._hovered else None
        if self._source is None or target_id == self._source_id:
            return
        self._source = None
        if target_id is None:
            raise InputError("End on an object or a zone.")
        self._take(self.canvas, self._source_id, target_id)

    def cancel(self) -> None:
        self._source = None

    def paint(self, artist: DrawingPainter) -> None:
        ends: Collection[Ref] = {ref for ref in (self._source, self._hovered) if ref}
        artist.restyle(self.canvas.drawing.only(ends), artist.palette.selection)
        if self._source:
            line = Path(np.array([self._start, self._aim]), layer="", role=Role.LINK)
            artist.paint_mark(line, artist.palette.selection)

    def _id_of(self, ref: Ref) -> str:
        thing = entry(self.document.scenario, ref)
        return str(thing.item if ref.group == PLACEMENTS else thing.id)
