"""The editor of racks."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import polygon_geometry
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Circle, Shape
from layout_studio.core.solids import Scene
from layout_studio.core.value import Point
from layout_studio.editing.entries import entry, refs_of, with_added, with_problem
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.tools.circle import CircleTool
from layout_studio.gui.canvas.tools.points import PointsTool
from layout_studio.gui.canvas.tools.polygon import PolygonTool
from layout_studio.gui.canvas.tools.rectangle import RectangleTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.racks.fields import GROUPS, SECTIONS, usual_size
from layout_studio.gui.kinds.racks.plan_view import RackPlanView, first_placed, plans_of, rack_at
from layout_studio.gui.kinds.racks.readout import BalanceReadout
from layout_studio.gui.kinds.racks.side_view import SideView, with_racks
from layout_studio.gui.kit.editor import Group, KindEditor, Section
from layout_studio.gui.kit.shapes import add_and_select, shape_tools
from layout_studio.gui.kit.stage import Stage, shared
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.view3d.panel import SLIDER_STEPS, ScenePanel, slider
from layout_studio.gui.widgets.builders import label
from layout_studio.kinds.racks.drawing.plan import RackPlans
from layout_studio.kinds.racks.drawing.scene import scene
from layout_studio.kinds.racks.problem import Item, RacksProblem, Zone
from layout_studio.kinds.racks.problem.bodies import Body, Cuboid, Cylinder, Prism, Sphere
from layout_studio.project import Scenario


class RacksEditor(KindEditor[RacksProblem]):
    empty_hint = "Draw objects here, or paste them into the table below. Then press Solve."

    def groups(self, problem: RacksProblem) -> Sequence[Group]:
        return GROUPS

    def sections(self, problem: RacksProblem) -> Sequence[Section]:
        return SECTIONS

    def tools(self, problem: RacksProblem) -> Sequence[ToolSpec]:
        bodies = (
            ("Cylinder", "cylinder", "C", CircleTool, _cylinder),
            ("Box", "cube-outline", "R", RectangleTool, _cuboid),
            ("Sphere", "sphere", "S", CircleTool, _sphere),
            ("Prism", "hexagon-outline", "P", PolygonTool, _prism),
        )
        return (
            ToolSpec(
                "Add", "Rack", "table-row-plus-after", "K", RackTool, "Click in the side view."
            ),
            *(
                ToolSpec("Add", name, icon, key, partial(tool, take=partial(_add_object, make)))
                for name, icon, key, tool, make in bodies
            ),
            *shape_tools("Zone", _add_zone),
        )

    def stage(self, document: Document, snapping: SnapSettings) -> Stage:
        return RacksStage(document, snapping)

    def readout(self, document: Document) -> QWidget:
        return BalanceReadout(document)

    def new_placement(self, scenario: Scenario, name: str) -> Placement:
        (item,) = refs_of(scenario, [name])
        return Placement(item=name, rack=entry(scenario, item).rack or 0, center=(0, 0, 0))

    def with_settings(self, scenario: Scenario, problem: RacksProblem) -> Scenario:
        before = scenario.problem
        assert isinstance(before, RacksProblem)
        if problem.racks != before.racks:
            return with_racks(scenario, list(problem.racks))
        return with_problem(scenario, problem)


class RacksStage(Stage):
    def __init__(self, document: Document, snapping: SnapSettings) -> None:
        plans, side = (Canvas(document, view, snapping) for view in (RackPlanView(), SideView()))
        panel = ScenePanel(document, self._scene)
        top = shared(Qt.Orientation.Horizontal, panel, side)
        super().__init__(
            shared(Qt.Orientation.Vertical, top, plans), plans, side, scene_panel=panel
        )
        self.apart = slider("Pull apart", 0, panel.refresh)
        panel.controls.addWidget(label(" Apart ", "faint"))
        panel.controls.addWidget(self.apart, 1)

    def _scene(self, analysis: Analysis) -> Scene | None:
        problem = analysis.problem
        if not isinstance(problem, RacksProblem):
            return None
        apart = 1.4 * problem.container.radius_at(0) * self.apart.value() / SLIDER_STEPS
        return scene(problem, analysis.layout or Layout(), apart)


class RackTool(PointsTool):
    prompts = ("Click in the side view, at the height of the new rack.", "")

    def add(self, point: Point) -> None:
        problem = self.document.problem
        assert isinstance(problem, RacksProblem)
        if not isinstance(self.canvas.view, SideView):
            raise InputError("Racks are added in the side view.")
        self.document.edit(
            "Add rack", with_racks(self.document.scenario, [*problem.racks, point[1]])
        )
        self.canvas.tool_finished.emit()


def _cylinder(outline: Shape, height: float) -> Body:
    assert isinstance(outline, Circle)
    return Cylinder(radius=outline.radius, height=height)


def _sphere(outline: Shape, _: float) -> Body:
    assert isinstance(outline, Circle)
    return Sphere(radius=outline.radius)


def _cuboid(outline: Shape, height: float) -> Body:
    length, width = np.subtract(outline.bounds[2:], outline.bounds[:2]).round(10).tolist()
    return Cuboid(length=length, width=width, height=height)


def _prism(outline: Shape, height: float) -> Body:
    assert not isinstance(outline, Circle)
    x, y = outline.points[0]
    prism = Prism(points=outline.moved(-x, -y).points, height=height)
    if prism.fault:
        raise InputError(f"The outline {prism.fault}. Backspace takes back the last point.")
    return prism


def _drawn(canvas: Canvas, outline: Shape) -> tuple[RackPlans, Point]:
    if not isinstance(canvas.view, RackPlanView):
        canvas.tool.cancel()
        raise InputError("Objects and zones are drawn on the plans of the racks, below.")
    center = (
        outline.center
        if isinstance(outline, Circle)
        else polygon_geometry(outline).centroid.coords[0]
    )
    return plans_of(canvas.document.scenario), center


def _add_object(make: Callable[[Shape, float], Body], canvas: Canvas, outline: Shape) -> None:
    plans, center = _drawn(canvas, outline)
    item = Item(id="Object 1", shape=make(outline, usual_size(plans.problem)), mass=1)
    new = Ref("items", len(plans.problem.items))
    scenario = with_added(canvas.document.scenario, "items", [item])
    placement = first_placed(plans, entry(scenario, new).id, center)
    canvas.document.edit("Add object", with_added(scenario, PLACEMENTS, [placement]), [new])


def _add_zone(canvas: Canvas, outline: Shape) -> None:
    plans, center = _drawn(canvas, outline)
    rack, _ = rack_at(plans, center)
    x, y = plans.origins[rack]
    add_and_select(canvas, "zones", Zone(id="Zone 1", rack=rack, shape=outline.moved(-x, -y)))
    canvas.tool_finished.emit()
