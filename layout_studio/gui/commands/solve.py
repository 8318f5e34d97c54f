"""Solve, Stop, and the choice of method and time."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QToolBar, QWidget

from layout_studio.core.layout import Layout
from layout_studio.gui.commands.auto_solve import AutoSolve
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.builders import (
    action,
    finish_typing,
    label,
    toggle,
    tool_button,
    tooltip,
)
from layout_studio.gui.widgets.line_edit import LineEdit
from layout_studio.kinds.registry import kind_of


class SolveCommands(QObject):
    def __init__(
        self, window: QWidget, document: Document, solver: SolveControl, auto: AutoSolve
    ) -> None:
        super().__init__(window)
        self._document, self._solver = document, solver
        self._kind = ""
        self.solve = action(window, "&Solve", self._solve, "F5", "play:paper")
        self.solve.setIconVisibleInMenu(False)
        self.stop = action(
            window, "S&top", solver.stop, "Shift+F5", "stop", "The best layout stays."
        )
        tip = "Solve again after every change."
        self.auto = toggle(
            window, "&Auto-solve", auto.switch, shortcut="F6", icon="autorenew", tip=tip
        )
        self.clear = action(window, "&Clear the layout", self._clear)
        self.method = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.method.setAccessibleName("Method")
        self.method.currentIndexChanged.connect(self._pass_on)
        self.time_limit = QDoubleSpinBox(minimum=0.1, maximum=86_400, decimals=1, suffix=" s")
        self.time_limit.setLineEdit(LineEdit())
        self.time_limit.setAccessibleName("Time limit")
        self.time_limit.setValue(solver.time_limit)
        self.time_limit.valueChanged.connect(self._pass_on)
        document.settled.connect(self._suit_the_scenario)
        solver.state_changed.connect(self._enable)
        self._enable()

    def add_to(self, toolbar: QToolBar) -> None:
        for one, name in ((self.solve, "primary"), (self.stop, ""), (self.auto, "")):
            button = tool_button(style=name)
            button.setDefaultAction(one)
            toolbar.addWidget(button)
        for text, control in (("  Method ", self.method), ("  Time limit ", self.time_limit)):
            toolbar.addWidget(label(text, "faint"))
            toolbar.addWidget(control)

    def _solve(self) -> None:
        finish_typing()
        self._solver.solve()

    def _clear(self) -> None:
        scenario = self._document.scenario
        locked = scenario.layout.locked if scenario.layout else ()
        rest = Layout(placements=locked) if locked else None
        self._document.edit("Clear the layout", scenario.replace(layout=rest))
        if locked:
            self._document.cautioned.emit("What is locked stays where it is.")

    def _enable(self) -> None:
        self.stop.setEnabled(self._solver.running)

    def _pass_on(self) -> None:
        self._solver.method = self.method.currentData() or "auto"
        self._solver.time_limit = self.time_limit.value()

    def _suit_the_scenario(self) -> None:
        self.clear.setEnabled(not self._document.committed.frozen)
        kind = kind_of(self._document.problem)
        if kind.name != self._kind:
            self._kind = kind.name
            self.method.clear()
            for index, method in enumerate(kind.methods):
                self.method.addItem(method.label, method.name)
                self.method.setItemData(
                    index, tooltip(method.description), Qt.ItemDataRole.ToolTipRole
                )
