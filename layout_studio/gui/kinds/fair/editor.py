"""The editor of fairs."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.value import UnusedNames
from layout_studio.editing.entries import entries, with_added, with_problem
from layout_studio.gui.canvas.canvas import Canvas
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kinds.fair.angle_study import AngleStudy
from layout_studio.gui.kinds.fair.fields import SECTIONS
from layout_studio.gui.kinds.fair.groups import GROUPS
from layout_studio.gui.kinds.fair.hall_tools import HALL_TOOLS
from layout_studio.gui.kinds.fair.overlays import (
    Overlay,
    Preparer,
    escape_layers,
    floor_layers,
    matrix_layers,
)
from layout_studio.gui.kinds.fair.readout import MixReadout
from layout_studio.gui.kinds.fair.stand_edits import StandEdit, merged, renumbered, split, vacated
from layout_studio.gui.kinds.fair.tools import CUT_OUT, FAIR_TOOLS
from layout_studio.gui.kinds.fair.view import FairView
from layout_studio.gui.kit.editor import Group, KindEditor, Section
from layout_studio.gui.kit.shapes import adding_to, shape_tools
from layout_studio.gui.kit.stage import Stage
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import action, toggle
from layout_studio.kinds.fair.problem import Area, FairProblem, Zone
from layout_studio.kinds.fair.problem.direction import direction_of
from layout_studio.project import Scenario


class FairEditor(KindEditor[FairProblem]):
    studies = (("Stands against &direction…", AngleStudy),)
    empty_hint = (
        "Draw the site with an area tool on the left (R for a rectangle),\n"
        "or import a drawing (Ctrl+I). Then press Solve."
    )

    def live_problem(self, problem: FairProblem, layout: Layout | None) -> FairProblem | None:
        """Only plain strips are quick enough. The search for their direction waits for the drop."""
        if problem.stand_types or problem.egress or problem.perimeter or problem.market:
            return None
        if problem.angle != "best":
            return problem
        if problem.angle_per_area or layout is None:
            return None
        return problem.replace(angle=direction_of(problem, layout))

    def groups(self, problem: FairProblem) -> Sequence[Group]:
        return GROUPS

    def sections(self, problem: FairProblem) -> Sequence[Section]:
        return SECTIONS

    def tools(self, problem: FairProblem) -> Sequence[ToolSpec]:
        return (
            *shape_tools("Area", adding_to("areas", lambda shape: Area(id="Area 1", shape=shape))),
            CUT_OUT,
            *shape_tools("Zone", adding_to("zones", lambda shape: Zone(id="Zone 1", shape=shape))),
            *HALL_TOOLS,
            *FAIR_TOOLS,
        )

    def stage(self, document: Document, snapping: SnapSettings) -> Stage:
        canvas = Canvas(document, FairView(), snapping)
        return Stage(canvas, canvas)

    def view_actions(self, stage: Stage) -> Sequence[QAction]:
        canvas = stage.canvases[0]

        def overlay(text: str, prepare: Preparer, icon: str, tip: str) -> QAction:
            assert isinstance(canvas.view, FairView)
            canvas.view.overlays.append(made := Overlay(canvas, prepare))
            return toggle(stage, text, made.show, icon=icon, tip=tip)

        return (
            overlay("Usable ground", matrix_layers, "grid", "The paper's matrix M, and v_j."),
            overlay("Walkable floor", floor_layers, "walk", "Where visitors can get to."),
            overlay("Ways out", escape_layers, "run-fast", "Escape routes, and dead ends."),
        )

    def commands(self, stage: Stage) -> Sequence[QAction]:
        canvas, document = stage.canvases[0], stage.canvases[0].document

        def command(text: str, edit: StandEdit, shortcut: str = "") -> QAction:
            def run() -> None:
                try:
                    document.edit(
                        text.replace("&", ""), *edit(document.scenario, document.selection)
                    )
                except InputError as error:
                    canvas.refused.emit(str(error))

            return action(stage, text, run, shortcut)

        return (
            command("&Merge stands", merged, "Ctrl+M"),
            command("Split stand&s", split, "Ctrl+Shift+M"),
            command("Renum&ber stands", renumbered),
        )

    def readout(self, document: Document) -> QWidget:
        return MixReadout(document)

    def with_settings(self, scenario: Scenario, problem: FairProblem) -> Scenario:
        """Fixing the direction keeps the best one that was found."""
        before = scenario.problem
        assert isinstance(before, FairProblem)
        if before.angle == "best" and problem.angle != "best":
            problem = problem.replace(angle=direction_of(before, scenario.layout))
        return with_problem(scenario, problem)

    def new_placement(self, scenario: Scenario, name: str) -> Placement:
        assert isinstance(scenario.problem, FairProblem)
        stand = scenario.problem.stand
        return Placement(item=name, center=(0, 0), size=(stand.depth, stand.frontage))

    def added(self, scenario: Scenario, group: str, values: Sequence[Any]) -> Scenario:
        if group == PLACEMENTS:
            stands = entries(scenario, PLACEMENTS)
            numbers = UnusedNames(stand.item for stand in stands)
            values = [
                vacated(stand).replace(item=numbers.take(str(len(stands) + 1))) for stand in values
            ]
        return with_added(scenario, group, values)
