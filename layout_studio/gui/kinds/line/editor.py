"""The editor of lines."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PySide6.QtWidgets import QWidget

from layout_studio.core.drawing import Mark, Path, Role
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Shape
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.editing.entries import entries, entry, with_added, with_problem
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.tools.points import PointsTool
from layout_studio.gui.canvas.tools.rectangle import RectangleTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.line.fields import GROUPS, SECTIONS, make_link
from layout_studio.gui.kinds.line.view import LineView, with_object_at
from layout_studio.gui.kit.costliest_links import CostliestLinks
from layout_studio.gui.kit.editor import Group, KindEditor, Section
from layout_studio.gui.kit.link_matrix import link_matrix
from layout_studio.gui.kit.links import link_tool
from layout_studio.gui.kit.shapes import adding_to
from layout_studio.gui.kit.stage import Stage
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.kinds.line.problem import Item, LineProblem, Zone
from layout_studio.kinds.line.scoring.connections import Connections


class LineEditor(KindEditor[LineProblem]):
    empty_hint = (
        "Draw objects on the line (O), or paste them into the table below.\n"
        "Join them with the link tool (L). Then press Solve."
    )

    def groups(self, problem: LineProblem) -> Sequence[Group]:
        return GROUPS

    def sections(self, problem: LineProblem) -> Sequence[Section]:
        return SECTIONS

    def tools(self, problem: LineProblem) -> Sequence[ToolSpec]:
        zone = partial(RectangleTool, take=adding_to("zones", _zone_from))
        return (
            ToolSpec("Draw", "Line", "ray-start-end", "N", LineTool, "Set the line's length."),
            ToolSpec(
                "Draw", "Object", "cube-outline", "O", partial(RectangleTool, take=_add_object)
            ),
            ToolSpec("Draw", "Zone", "texture-box", "Shift+R", zone),
            link_tool(make_link),
        )

    def stage(self, document: Document, snapping: SnapSettings) -> Stage:
        canvas = Canvas(document, LineView(), snapping)
        return Stage(canvas, canvas)

    def readout(self, document: Document) -> QWidget:
        return CostliestLinks(document, _link_costs)

    def extra_tabs(self, document: Document) -> Sequence[tuple[str, QWidget]]:
        return (("From-to matrix", link_matrix(document, make_link)),)


class LineTool(PointsTool):
    """The line always starts at 0, so only its end is asked for."""

    prompts = ("", "Click where the line ends, or type its length.")

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.points = [(0, 0)]

    def add(self, point: Point) -> None:
        problem = self.document.problem.replace(length=point[0])
        self.document.edit(
            "Change the line's length", with_problem(self.document.scenario, problem)
        )
        self.canvas.tool_finished.emit()

    def heading(self) -> Point:
        return 1, 0

    def sketch(self, aim: Point) -> tuple[Mark, str]:
        line = Path(np.array([(0, 0), (aim[0], 0)]), layer="", role=Role.GUIDE)
        return line, self.length_text(aim[0])


def _link_costs(analysis: Analysis) -> Floats:
    assert isinstance(analysis.problem, LineProblem)
    return Connections.of(analysis.problem, analysis.layout or Layout()).costs


def _zone_from(shape: Shape) -> Zone:
    left, bottom, right, top = shape.bounds
    return Zone(id="Zone 1", start=left, end=right, depth=without_noise(top - bottom))


def _add_object(canvas: Canvas, shape: Shape) -> None:
    outline = _zone_from(shape)
    scenario = canvas.document.scenario
    new = Ref("items", len(entries(scenario, "items")))
    item = Item(id="Object 1", length=without_noise(outline.length), depth=outline.depth)
    scenario = with_added(scenario, "items", [item])
    placed = with_object_at(scenario, entry(scenario, new).id, outline.center)
    canvas.document.edit("Add object", placed, [new])
