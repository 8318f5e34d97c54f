"""Arranges the views that suit a problem's axes."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from layout_studio.core.layout import Layout
from layout_studio.core.solids import Scene
from layout_studio.core.units import format_number
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.kinds.boxes.gantt_view import GanttView
from layout_studio.gui.kinds.boxes.plan_view import PlanView
from layout_studio.gui.kit.stage import Stage, shared
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.view3d.panel import SLIDER_STEPS, ScenePanel, slider
from layout_studio.gui.widgets.builders import filled, label
from layout_studio.gui.widgets.numbers import localised
from layout_studio.kinds.boxes.drawing.scene import scene
from layout_studio.kinds.boxes.drawing.slots import has_timeline, shown_axes
from layout_studio.kinds.boxes.problem import BoxesProblem


class BoxesStage(Stage):
    def __init__(self, document: Document, snapping: SnapSettings) -> None:
        problem = document.problem
        assert isinstance(problem, BoxesProblem)
        self._document, self._time_axis = document, problem.time_axis
        self._moment: float | None = None
        axes = shown_axes(problem)
        if len(axes) == 1:
            self._views: list[PlanView | GanttView] = [GanttView(problem, axes)]
        elif len(axes) == 2:
            self._views = [PlanView(problem, axes)]
        else:
            self._views = [
                PlanView(problem, axes[:2], "Plan"),
                PlanView(problem, axes[::2], "Side"),
            ]
        canvases = [Canvas(document, view, snapping) for view in self._views]
        content = shared(Qt.Orientation.Vertical, *canvases)
        self.panel = ScenePanel(document, self._scene) if len(axes) == 3 else None
        if self.panel:
            content = shared(Qt.Orientation.Horizontal, self.panel, content)
        if problem.time_axis is not None and has_timeline(problem):
            self._views.append(GanttView(problem, [problem.time_axis]))
            canvases.append(Canvas(document, self._views[-1], snapping))
            content = shared(Qt.Orientation.Vertical, content, self._timeline(canvases[-1]))
        super().__init__(content, *canvases, scene_panel=self.panel)
        if has_timeline(problem):
            document.settled.connect(self._show_moment)  # The containers' duration may change.
            self._show_moment()

    def _timeline(self, chart: Canvas) -> QWidget:
        self.time = slider("Time", 0, self._show_moment)
        self._clock = label()
        self._clock.setMinimumWidth(80)
        timeline = QWidget()
        bar = filled(QHBoxLayout(), self._clock, self.time, margin=3)
        filled(QVBoxLayout(timeline), bar, chart, spacing=0).setStretch(1, 1)
        return timeline

    def _show_moment(self) -> None:
        problem = self._document.problem
        if not self._views[0].suits(problem):
            return  # The workspace is about to replace this stage.
        assert isinstance(problem, BoxesProblem) and self._time_axis is not None
        span = max((one.size[self._time_axis] for one in problem.containers), default=1)
        moment = span * (self.time.value() / SLIDER_STEPS + 1e-9)
        if moment == self._moment:
            return
        self._moment = moment
        self._clock.setText(localised(f"Time {format_number(round(moment, 3))}"))
        for view, canvas in zip(self._views, self.canvases, strict=True):
            view.moment = self._moment
            canvas.refresh()
        if self.panel:
            self.panel.refresh()

    def _scene(self, analysis: Analysis) -> Scene | None:
        if not isinstance(analysis.problem, BoxesProblem):
            return None
        return scene(analysis.problem, analysis.layout or Layout(), self._moment)
