"""Shows what an import would bring in, among what it leaves out."""

from collections.abc import Iterable, Sequence

from layout_studio.core.drawing import Drawing, Mark, Role, Segments, shape_mark
from layout_studio.core.geometry import Floats, steps_of
from layout_studio.core.shapes import Bounds
from layout_studio.core.units import Unit
from layout_studio.files.importers.adding import Selection
from layout_studio.files.importers.survey import Feature
from layout_studio.gui.canvas.surface import Surface
from layout_studio.rendering.painter import DrawingPainter
from layout_studio.rendering.underlays import Underlays

_LOOKS = {  # Whatever else a kind offers looks like a zone.
    "areas": Role.AREA,
    "columns": Role.COLUMN,
    "aisles": Role.WALKWAY,
    "exits": Role.HIGHLIGHT,
}
_MOST_LEFT_OUT = 2000


class DrawingPreview(Surface):
    """The view fits what is chosen or pointed out, since a title block may lie far from a site."""

    def __init__(self) -> None:
        super().__init__()
        self.pans_with_left_button = True
        self._chosen: list[Mark] = []
        self.pointed_out = Drawing()
        self._factor = 1.0

    def show_selection(
        self, selection: Selection, left_out: Sequence[Feature], units: Unit
    ) -> None:
        underlay, self._factor = selection.underlay(), selection.factor
        self._chosen = [
            mark
            for group, features in selection.features.items()
            for mark in self._marks(features, _LOOKS.get(group, Role.ZONE))
        ]
        self._chosen += Underlays([underlay] if underlay else []).marks
        dashed = self._marks(left_out[:_MOST_LEFT_OUT], Role.SWITCHED_OFF)
        self.show_drawing(Drawing([*self._chosen, *dashed]), (), units)

    def point_out(self, features: Iterable[Feature], lines: Iterable[Floats]) -> None:
        """Highlight these, and show the whole."""
        marks = self._marks(features, Role.HIGHLIGHT)
        if len(ends := steps_of(lines)):
            marks.append(Segments(ends * self._factor, layer="", role=Role.UNDERLAY))
        self.pointed_out = Drawing(marks)
        self.fit()

    def paint_foreground(self, artist: DrawingPainter) -> None:
        artist.restyle(self.pointed_out, artist.palette.selection)

    def home_bounds(self) -> Bounds:
        return Drawing([*self._chosen, *self.pointed_out]).bounds or super().home_bounds()

    def _marks(self, features: Iterable[Feature], role: Role) -> list[Mark]:
        shapes = (shape for feature in features for shape in feature.shapes)
        return [shape_mark(shape.scaled(self._factor), "", role) for shape in shapes]
