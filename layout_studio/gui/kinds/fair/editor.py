"""The editor of fairs."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtGui import QAction

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import as_geometry, as_shapes, polygon_geometry, shape_fault
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Polygon, Shape
from layout_studio.core.value import UnusedNames
from layout_studio.editing import entries, with_added, with_entries, without
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.stage import Stage
from layout_studio.gui.canvas.tools.polygon import PolygonTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.document import Document
from layout_studio.gui.kinds.editor import Group, KindEditor, Preset, Section
from layout_studio.gui.kinds.fair.fields import GROUPS, SECTIONS
from layout_studio.gui.kinds.fair.view import FairView
from layout_studio.gui.kinds.shapes import adding_to, shape_tools
from layout_studio.gui.widgets import toggle
from layout_studio.kinds.fair import FAIR
from layout_studio.kinds.fair.problem import Area, FairProblem, Zone
from layout_studio.project import Scenario


class FairEditor(KindEditor[FairProblem]):
    presets = (Preset(FAIR.title, FAIR.summary, "storefront-outline", FairProblem.blank),)
    solves_live = True
    empty_hint = (
        "Draw the site with an area tool on the left (R for a rectangle),\n"
        "or import a drawing (Ctrl+I). Then press Solve."
    )

    def groups(self, problem: FairProblem) -> Sequence[Group]:
        return GROUPS

    def sections(self, problem: FairProblem) -> Sequence[Section]:
        return SECTIONS

    def tools(self, problem: FairProblem) -> Sequence[ToolSpec]:
        cut = partial(PolygonTool, take=_cut_out)
        return (
            *shape_tools("Area", adding_to("areas", lambda shape: Area(id="Area 1", shape=shape))),
            ToolSpec("Area", "Cut out", "content-cut", "X", cut, "Draw a hole or a notch."),
            *shape_tools("Zone", adding_to("zones", lambda shape: Zone(id="Zone 1", shape=shape))),
        )

    def stage(self, document: Document, snapping: SnapSettings) -> Stage:
        canvas = Canvas(document, FairView(), snapping)
        return Stage(canvas, canvas)

    def view_actions(self, stage: Stage) -> Sequence[QAction]:
        canvas = stage.canvases[0]

        def show_matrix(shown: bool) -> None:
            assert isinstance(canvas.view, FairView)
            canvas.view.shows_matrix = shown
            canvas.repaint_content()

        tip = "The paper's matrix M, with its values v_j along the edge."
        return (toggle(stage, "Usable ground", show_matrix, icon="grid", tip=tip),)

    def added(self, scenario: Scenario, group: str, values: Sequence[Any]) -> Scenario:
        if group == PLACEMENTS:
            stands = entries(scenario, PLACEMENTS)
            numbers = UnusedNames(stand.item for stand in stands)
            values = [stand.replace(item=numbers.take(str(len(stands) + 1))) for stand in values]
        return with_added(scenario, group, values)


def _cut_out(canvas: Canvas, cutter: Shape) -> None:
    """Take a polygon out of every area that it touches. An area may fall into several."""
    scenario, problem = canvas.document.scenario, canvas.document.problem
    assert isinstance(problem, FairProblem) and isinstance(cutter, Polygon)
    hole = polygon_geometry(cutter)
    for index, area in reversed(list(enumerate(problem.areas))):
        ground = as_geometry(area.shape, problem.cell / 100, outside=False)
        if area.id in scenario.locked or shape_fault(area.shape) or not ground.intersects(hole):
            continue
        parts = [area.replace(shape=shape) for shape in as_shapes(ground - hole)]
        ref = Ref("areas", index)
        scenario = with_entries(scenario, {ref: parts[0]}) if parts else without(scenario, [ref])
        scenario = with_added(scenario, "areas", parts[1:])
    if scenario is canvas.document.scenario:
        raise InputError("The polygon touches no area that can be cut.")
    canvas.document.edit("Cut out", scenario, select=())
    canvas.tool_finished.emit()
