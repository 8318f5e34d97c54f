"""The frame of a study: something that solves many variations in the background."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLayout,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.builders import filled, label, set_mood
from layout_studio.gui.widgets.wording import explained
from layout_studio.what_if.variations import Trial


class Study(QDialog):
    """It works on the scenario as it was when the window opened, and leaves the editor usable."""

    def __init__(
        self, parent: QWidget, document: Document, solver: SolveControl, runner: Runner
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(600, 440)
        self.document, self.scenario = document, document.scenario
        self.solver, self._runner = solver, runner
        self._task: Task | None = None
        self.message = label(wrap=True)
        self.progress = QProgressBar(textVisible=False)
        self.run_button, self.stop_button = QPushButton("Run"), QPushButton("Stop")
        self.run_button.clicked.connect(self.run)
        self.stop_button.clicked.connect(lambda: self._task and self._task.stop.set())
        self.finished.connect(self._cancel)
        document.opened.connect(self.reject)
        document.settled.connect(self._close_if_in_other_units)
        self._show_busy(False)

    def options(self) -> dict[str, Any]:
        """For `solve`, as the toolbar stands now."""
        return {
            "method": self.solver.method_for(self.scenario.problem),
            "time_limit": self.solver.time_limit,
            "start": self.scenario.layout,
        }

    def run(self) -> None:
        raise NotImplementedError

    def arrange(self, title: str, *parts: QWidget | QLayout) -> None:
        self.setWindowTitle(title)
        close = QPushButton("Close", autoDefault=False)
        close.clicked.connect(self.reject)
        commands = self.run_button, self.stop_button, close
        buttons = filled(QHBoxLayout(), self.progress, None, *commands)
        filled(QVBoxLayout(self), *parts, self.message, buttons, margin=12)

    def start(
        self,
        work: Callable[[Task, Callable[[int, int], object]], Any],
        show: Callable[[Any], object],
    ) -> None:
        """`work` gets its task, and a function to call with how many are done of how many."""

        def done(result: Any) -> None:
            self._show_busy(False)
            show(result)

        self.say("")
        self._show_busy(True)
        self._task = self._runner.start(
            Task(
                lambda task: work(task, lambda *count: task.report(count)),
                done,
                self.fail,
                self._show_count,
            )
        )

    def say(self, text: str, mood: str = "quiet") -> None:
        self.message.setText(text)
        set_mood(self.message, mood)

    def fail(self, error: Exception) -> None:
        self._show_busy(False)
        self.say(explained(error), "bad")

    def keep(self, name: str, trial: Trial) -> None:
        """Make a trial a scenario of the project."""
        changes = {"name": name, "problem": trial.problem, "layout": trial.layout}
        self.document.add_scenario("Add scenario", self.scenario.replace(**changes))
        self.say(f'Added the scenario "{self.document.scenario.name}".', "good")

    def _close_if_in_other_units(self) -> None:
        """Or a kept trial would bring its numbers into the project unconverted."""
        if self.scenario.problem.units != self.document.project.units:
            self.reject()

    def _show_count(self, count: tuple[int, int]) -> None:
        self.progress.setRange(0, count[1])
        self.progress.setValue(count[0])

    def _show_busy(self, busy: bool) -> None:
        self.progress.setRange(0, 0)
        self.progress.setVisible(busy)
        self.run_button.setEnabled(not busy)
        self.stop_button.setEnabled(busy)

    def _cancel(self) -> None:
        if self._task:
            self._task.cancel()
