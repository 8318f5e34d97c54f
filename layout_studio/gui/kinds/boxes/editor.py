"""The editor of boxes."""

from collections.abc import Collection, Hashable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Shape
from layout_studio.core.value import Point
from layout_studio.editing.entries import (
    entries,
    entry,
    with_added,
    with_counterparts,
    with_placements,
    with_problem,
    without,
)
from layout_studio.editing.locks import require_locks_kept
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.tools.rectangle import RectangleTool
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.boxes.axes import on_axes
from layout_studio.gui.kinds.boxes.fields import (
    SECTIONS,
    groups_for,
    make_link,
    new_container,
    new_item,
)
from layout_studio.gui.kinds.boxes.left_out import LeftOut
from layout_studio.gui.kinds.boxes.plan_view import PlanView
from layout_studio.gui.kinds.boxes.stage import BoxesStage
from layout_studio.gui.kinds.boxes.view import BoxesView, at_origin, parts_of
from layout_studio.gui.kit.costliest_links import CostliestLinks
from layout_studio.gui.kit.editor import Group, KindEditor, Section
from layout_studio.gui.kit.link_matrix import link_matrix
from layout_studio.gui.kit.links import link_tool
from layout_studio.gui.kit.shapes import add_and_select
from layout_studio.gui.kit.stage import Stage
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import action
from layout_studio.kinds.boxes.drawing.plan import tones_of
from layout_studio.kinds.boxes.problem import BoxesProblem, Zone
from layout_studio.kinds.boxes.scoring.placed import Placed
from layout_studio.project import Scenario


class BoxesEditor(KindEditor[BoxesProblem]):
    empty_hint = "Draw items (O), or paste them into the table below. Then press Solve."

    def form(self, problem: BoxesProblem) -> Hashable:
        return problem.kind, problem.axes

    def groups(self, problem: BoxesProblem) -> Sequence[Group]:
        return groups_for(problem.axes)

    def sections(self, problem: BoxesProblem) -> Sequence[Section]:
        return SECTIONS

    def tools(self, problem: BoxesProblem) -> Sequence[ToolSpec]:
        return (
            ToolSpec(
                "Draw",
                "Container",
                "rectangle-outline",
                "R",
                partial(RectangleTool, take=_add_container),
            ),
            ToolSpec("Draw", "Item", "cube-outline", "O", partial(RectangleTool, take=_add_item)),
            ToolSpec(
                "Draw", "Zone", "texture-box", "Shift+R", partial(RectangleTool, take=_add_zone)
            ),
            link_tool(make_link),
        )

    def stage(self, document: Document, snapping: SnapSettings) -> Stage:
        return BoxesStage(document, snapping)

    def view_actions(self, stage: Stage) -> Sequence[QAction]:
        if not isinstance(stage.canvases[0].view, PlanView):
            return ()
        tip = "Turns the selected items in the view that was last clicked."
        turn = action(
            stage, "Quarter turn", lambda: _turn(stage.active), "T", "rotate-left-variant", tip
        )
        turn.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        stage.addAction(turn)
        return (turn,)

    def readout(self, document: Document) -> QWidget:
        return CostliestLinks(document, _link_costs)

    def extra_tabs(self, document: Document) -> Sequence[tuple[str, QWidget]]:
        return ("From-to matrix", link_matrix(document, make_link)), ("Left out", LeftOut(document))

    def tones(self, problem: BoxesProblem, group: str) -> Sequence[int]:
        tones: list[int] = tones_of(problem, np.arange(len(problem.items))).tolist()
        return tones if group == "items" and any(tones) else ()

    def removed(self, scenario: Scenario, refs: Collection[Ref]) -> Scenario:
        """Deleting one piece of several only takes it out of the layout."""
        several = {item.id for item in entries(scenario, "items") if item.quantity > 1}
        pieces = {r for r in refs if r.group == PLACEMENTS and entry(scenario, r).item in several}
        return without(scenario, pieces | self.originals(scenario, set(refs) - pieces))

    def new_placement(self, scenario: Scenario, name: str) -> Placement:
        problem = parts_of(scenario)[0]
        return at_origin(problem, next(item for item in problem.items if item.id == name))

    def with_settings(self, scenario: Scenario, problem: BoxesProblem) -> Scenario:
        old = parts_of(scenario)[0].axes
        if len(problem.axes) != len(old):
            before, scenario = scenario, scenario.replace(layout=None)
            require_locks_kept(before, scenario)
        scenario = with_problem(scenario, problem)
        if problem.axes == old or scenario.layout is None:
            return scenario
        placements = scenario.layout.placements
        return with_placements(scenario, (on_axes(one, old, problem.axes) for one in placements))


def _link_costs(analysis: Analysis) -> Floats:
    assert isinstance(analysis.problem, BoxesProblem)
    if not analysis.problem.links:
        return np.zeros(0)
    return Placed.of(analysis.problem, analysis.layout or Layout()).link_measures()[1]


def _drawn(canvas: Canvas, shape: Shape) -> tuple[BoxesView, BoxesProblem, Point, Point]:
    """The view and problem that a rectangle was drawn in, and its centre and size."""
    assert isinstance(canvas.view, BoxesView)
    left, bottom, right, top = shape.bounds
    center, size = ((left + right) / 2, (bottom + top) / 2), (right - left, top - bottom)
    return canvas.view, parts_of(canvas.document.scenario)[0], center, size


def _add_container(canvas: Canvas, shape: Shape) -> None:
    view, problem, _, size = _drawn(canvas, shape)
    usual = new_container(problem)
    add_and_select(canvas, "containers", usual.replace(size=view.spliced(usual.size, size)))
    canvas.tool_finished.emit()
    canvas.fit()


def _add_item(canvas: Canvas, shape: Shape) -> None:
    view, problem, center, size = _drawn(canvas, shape)
    usual, new = new_item(problem), Ref("items", len(problem.items))
    before = canvas.document.scenario
    scenario = with_added(before, "items", [usual.replace(size=view.spliced(usual.size, size))])
    placement = view.first_placed(before, entry(scenario, new), center)
    canvas.document.edit("Add item", with_added(scenario, PLACEMENTS, [placement]), [new])


def _add_zone(canvas: Canvas, shape: Shape) -> None:
    """It runs through the whole container along the axes that the view does not show."""
    view, problem, center, size = _drawn(canvas, shape)
    home = view.home_at(canvas.document.scenario, center)
    whole = next(one.size for one in problem.containers if one.id == home.container)
    corner = view.spliced([0] * len(whole), np.subtract(shape.bounds[:2], home.origin).tolist())
    zone = Zone(
        id="Zone 1", container=home.container, corner=corner, size=view.spliced(whole, size)
    )
    add_and_select(canvas, "zones", zone)
    canvas.tool_finished.emit()


def _turn(canvas: Canvas) -> None:
    scenario, view = canvas.document.scenario, canvas.view
    try:
        for ref in with_counterparts(scenario, canvas.document.unlocked_selection("turn")):
            if ref.group == PLACEMENTS and isinstance(view, PlanView):
                scenario = view.turned(scenario, ref)
        canvas.document.edit("Turn", scenario)
    except InputError as error:
        canvas.refused.emit(str(error))
