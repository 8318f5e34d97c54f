"""The Gantt chart of a boxes layout."""

from collections.abc import Callable, Sequence

import numpy as np

from layout_studio.core.drawing import Drawing, Path, Role
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Bounds
from layout_studio.core.value import Point
from layout_studio.gui.canvas.handles import Handle, box_handles
from layout_studio.gui.kinds.boxes.view import BoxesView, Home, is_one_of_several, parts_of
from layout_studio.gui.state.analysis import Analysis
from layout_studio.kinds.boxes.drawing.gantt import Gantt
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.project import Scenario
from layout_studio.rendering.painter import DrawingPainter, Layer


class GanttView(BoxesView):
    measures_height = False
    moment: float | None = None

    def drawing(self, analysis: Analysis) -> Drawing:
        assert isinstance(analysis.problem, BoxesProblem)
        if analysis.problem.dimensions == 1:
            return analysis.drawing
        return Gantt(analysis.problem, analysis.layout or Layout(), self.axes[0]).drawing()

    def layers(self, analysis: Analysis) -> list[Layer]:
        moment = self.moment

        def paint_moment(artist: DrawingPainter) -> None:
            ends = np.array([(moment, y) for y in artist.viewport.bounds[1::2]])
            artist.paint_mark(Path(ends, layer="", role=Role.GUIDE), artist.palette.hover)

        return [] if moment is None else [paint_moment]

    def homes(self, scenario: Scenario) -> list[Home]:
        gantt = Gantt(*parts_of(scenario), self.axes[0])
        return [
            Home(home.id, band.copy, (0, 0), (0, band.bottom, gantt.span, band.top))
            for band in gantt.bands
            for home in (gantt.problem.containers[band.container],)
        ]

    def drawn_centers(self, scenario: Scenario) -> dict[Ref, Point]:
        (axis,) = self.axes
        gantt = Gantt(*parts_of(scenario), axis)
        items, placed = gantt.problem.items, gantt.placed
        waiting = {
            Ref("items", at): (items[at].size[axis] / 2, y) for at, y in gantt.waiting.items()
        }
        bars = zip(placed.positions.tolist(), placed.centers[:, axis], gantt.ys, strict=True)
        return waiting | {Ref(PLACEMENTS, at): (float(x), float(y)) for at, x, y in bars}

    def size_handles(
        self,
        scenario: Scenario,
        ref: Ref,
        home: Home,
        box: tuple[Sequence[float], Sequence[float]],
        resize: Callable[[Bounds], Scenario],
    ) -> list[Handle]:
        if is_one_of_several(scenario, ref):
            return []
        start, length = (values[self.axes[0]] for values in box)
        y = self.drawn_centers(scenario).get(ref, (0, (home.bounds[1] + home.bounds[3]) / 2))[1]
        handles = box_handles((start, y - 1, start + length, y + 1), resize)
        ends = [handle for handle in handles if abs(handle.point[1] - y) < 0.5]
        return ends[1:] if ref.group == "containers" else ends
