"""The What if menu."""

from functools import partial

from PySide6.QtWidgets import QWidget

from layout_studio.gui.kinds.registry import EDITORS, editor_of
from layout_studio.gui.kit.study import Study
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.what_if.compare import CompareWindow
from layout_studio.gui.what_if.sweep import SweepStudy
from layout_studio.gui.what_if.zone_costs import ZoneCostsStudy
from layout_studio.gui.widgets.builders import action, finish_typing


class WhatIfCommands:
    def __init__(
        self, window: QWidget, document: Document, solver: SolveControl, runner: Runner
    ) -> None:
        def open_study(study: type[Study]) -> None:
            finish_typing()
            study(window, document, solver, runner).show()

        def solve_all() -> None:
            finish_typing()
            solver.solve_all()

        def compare() -> None:
            finish_typing()
            comparison = CompareWindow(window, document)
            comparison.solve_asked.connect(solve_all)
            comparison.show()

        self.solve_all = action(window, "Solve &all scenarios", solve_all, "Ctrl+F5")
        self.compare = action(window, "&Compare…", compare, "Ctrl+K", "compare")
        self.zone_costs = action(
            window, "What does each &zone cost?", lambda: open_study(ZoneCostsStudy)
        )
        self.sweep = action(window, "&Sweep a number…", lambda: open_study(SweepStudy))
        self.of_one_kind = {
            action(window, text, partial(open_study, study)): editor
            for editor in EDITORS.values()
            for text, study in editor.studies
        }

        def suit_the_kind() -> None:
            for command, editor in self.of_one_kind.items():
                command.setVisible(editor is editor_of(document.problem))

        document.settled.connect(suit_the_kind)
