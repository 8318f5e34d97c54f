"""Solves the document's scenario in the background and lands the layouts as they come."""

from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial

from PySide6.QtCore import QObject, Signal

from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.core.score import Figure
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.widgets.wording import explained
from layout_studio.kinds.dispatch import DEFAULT_TIME_LIMIT, solve
from layout_studio.kinds.judge import Judge
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Scenario

_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass
class Job:
    """`scenario` is what the document must still hold for a result to land."""

    index: int
    scenario: Scenario
    step: int
    baseline: Figure | None
    account_of: Callable[[Layout | None], str]
    task: Task = field(init=False)
    compiling: bool = False  # The solver's thread sets it.


class SolveControl(QObject):
    started = Signal()
    state_changed = Signal()
    progressed = Signal(object)  # A Layout

    def __init__(self, document: Document, runner: Runner) -> None:
        super().__init__(document)
        self.method = "auto"
        self.time_limit = DEFAULT_TIME_LIMIT
        self.failure = ""
        self.account = ""  # What the last solve changed in the scenario shown, until the next edit.
        self._document = document
        self._runner = runner
        self._job: Job | None = None
        self._waiting: list[str] = []  # Names, since positions shift when a scenario is deleted.
        self._landing = False
        document.changed.connect(self._drop_if_outdated)
        document.draft_changed.connect(self.cancel)
        document.opened.connect(self.cancel)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def compiling(self) -> bool:
        return self._job is not None and self._job.compiling

    def method_for(self, problem: Problem) -> str:
        """The chosen method is one of the kind that is shown."""
        return self.method if problem.kind == self._document.problem.kind else "auto"

    def solve(self, *, with_last_edit: bool = False) -> None:
        """`with_last_edit` makes the result part of that edit's undo step."""
        document = self._document
        self.cancel()
        document.abandon()
        if document.committed.frozen:
            self._refuse(
                f'"{document.committed.name}" is frozen. Solve a duplicate, or unfreeze it.'
            )
        elif with_last_edit:
            self._start(document.state.current, document.last_step, document.baseline)
        else:
            self._start(document.state.current, document.new_step(), document.analysis.headline)

    def solve_all(self) -> None:
        """All that are not frozen, one after another from the one shown, as one undo step."""
        document = self._document
        self.cancel()
        document.abandon()
        scenarios = sorted(document.project.scenarios, key=lambda s: s is not document.committed)
        if not (names := [scenario.name for scenario in scenarios if not scenario.frozen]):
            self._refuse("Every scenario is frozen, so there is nothing to solve.")
            return
        first, *self._waiting = names
        index = document.project.scenario_index(first)
        self._start(index, document.new_step(), document.analysis.headline)

    def _refuse(self, reason: str) -> None:
        self.failure = reason
        self.state_changed.emit()

    def _start(self, index: int, step: int, baseline: Figure | None) -> None:
        scenario, time_limit = self._document.project.scenarios[index], self.time_limit
        method = self.method_for(scenario.problem)
        account_of = partial(kind_of(scenario.problem).method(method).account_of, scenario.layout)
        job = self._job = Job(index, scenario, step, baseline, account_of)
        job.task = Task(
            lambda _: _solve(job, scenario, method, time_limit),
            on_done=self._finish,
            on_error=self._fail,
            on_progress=self._land,
        )
        self._runner.start(job.task)
        self.started.emit()
        self.state_changed.emit()

    def _go_on(self) -> None:
        job, self._job = self._job, None
        project = self._document.project
        names = [scenario.name for scenario in project.scenarios if not scenario.frozen]
        self._waiting = [name for name in self._waiting if name in names]
        if job and self._waiting:
            self._start(project.scenario_index(self._waiting.pop(0)), job.step, None)
        else:
            self.state_changed.emit()

    def stop(self) -> None:
        """End the solve, and keep its best layout."""
        self._waiting = []
        if self._job:
            self._job.task.stop.set()

    def cancel(self) -> None:
        self._waiting, self.failure, self.account = [], "", ""
        if self._job:
            self._job.task.cancel()
            self._job = None
            self.state_changed.emit()

    def _drop_if_outdated(self) -> None:
        job, document = self._job, self._document
        if (self.failure or self.account) and not self._landing:
            self.failure = self.account = ""
            self.state_changed.emit()
        if job is None or self._landing:
            return
        scenarios = list(document.project.scenarios)
        scenarios[document.state.current] = document.scenario
        now = scenarios[job.index] if job.index < len(scenarios) else None
        same = now and now.problem is job.scenario.problem and now.layout is job.scenario.layout
        if not same or (now and now.frozen) or document.previewing:
            self.cancel()

    def _land(self, result: Analysis) -> None:
        job = self._job
        assert job is not None
        self._landing = True
        try:
            self._document.land(job.index, result, job.step, job.baseline)
        finally:
            self._landing = False
        job.scenario = self._document.project.scenarios[job.index]
        self.progressed.emit(result.layout)

    def _finish(self, result: Analysis) -> None:
        self._land(result)
        if self._job and self._job.index == self._document.state.current:
            self.account = self._job.account_of(result.layout)
        self._go_on()

    def _fail(self, error: Exception) -> None:
        failure = explained(error)
        if self._job and self._job.index != self._document.state.current:
            failure = f"{self._job.scenario.name}: {failure}"
        self.failure = f"{self.failure}\n{failure}".strip()
        self._go_on()


def _solve(job: Job, scenario: Scenario, method: str, time_limit: float) -> Analysis:
    """This thread prepares layouts for the window while another one searches."""
    problem, task = scenario.problem, job.task
    judge = Judge(problem)
    latest: deque[Layout] = deque(maxlen=1)
    with ThreadPoolExecutor(1) as executor:
        future = executor.submit(
            solve,
            problem,
            method=method,
            time_limit=time_limit,
            start=scenario.layout,
            on_progress=latest.append,
            on_compiling=partial(setattr, job, "compiling"),
            stop=task.stop,
            judge=judge,
        )
        while not wait([future], timeout=_SECONDS_BETWEEN_REPORTS).done:
            if latest and not task.cancelled:
                task.report(Analysis.of(problem, latest.pop(), judge))
    return Analysis.of(problem, future.result(), judge)
