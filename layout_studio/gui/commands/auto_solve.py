"""Solves again after each change to the problem; for a quick kind, during the drag itself."""

from functools import partial
from threading import Event

from PySide6.QtCore import QObject

from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.state.analysis import Analysis
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.kinds.dispatch import solve
from layout_studio.kinds.judge import Judge
from layout_studio.kinds.registry import kind_of
from layout_studio.project import Scenario


class AutoSolve(QObject):
    """During a drag, the canvas shows the latest state that has been solved, whole.

    So a layout is never seen, or kept, with a problem that it was not made for.
    """

    def __init__(self, document: Document, solver: SolveControl, runner: Runner) -> None:
        super().__init__(document)
        self.on = False
        self._document, self._solver, self._runner = document, solver, runner
        self._task: Task | None = None
        document.problem_edited.connect(self._after_edit)
        document.draft_changed.connect(self._follow_draft)
        document.settled.connect(self._drop_draft)

    def switch(self, on: bool) -> None:
        self.on = on
        self._drop_draft()
        scenario = self._document.scenario
        if (
            on
            and not scenario.frozen
            and (scenario.layout is None or scenario.out_of_date)
            and self._document.analysis.solvable
        ):
            self._solver.solve()

    def _after_edit(self) -> None:
        document = self._document
        layout = document.scenario.layout
        done = layout and layout.status == "optimal" and not document.scenario.out_of_date
        if self.on and not done and document.analysis.solvable:
            self._solver.solve(with_last_edit=True)

    def _drop_draft(self) -> None:
        self._document.defers_previews = self.on and bool(_live_problem(self._document.scenario))
        if self._task:
            self._task.cancel()
            self._task = None

    def _follow_draft(self) -> None:
        draft = self._document.draft
        if self._task or draft is None:
            return
        method, time_limit = self._solver.method, self._solver.time_limit

        def work(task: Task) -> Analysis:
            return _first_result(draft, method, time_limit, task.stop)

        self._task = self._runner.start(
            Task(work, lambda result: self._show(draft, result), lambda _: self._show(draft, None))
        )

    def _show(self, draft: Scenario, result: Analysis | None) -> None:
        """Where there is no layout, the solve that follows the drag says why."""
        self._task = None
        if self._document.draft is None:
            return
        if self._document.draft is not draft:
            self._follow_draft()
        self._document.show_draft(draft, result)


def _live_problem(scenario: Scenario) -> Problem | None:
    return editor_of(scenario.problem).live_problem(scenario.problem, scenario.layout)


def _first_result(draft: Scenario, method: str, time_limit: float, stop: Event) -> Analysis:
    problem, judge = _live_problem(draft) or draft.problem, Judge(draft.problem)
    first = partial(
        solve,
        method=method,
        time_limit=time_limit,
        start=draft.layout,
        on_progress=lambda _: stop.set(),
        judge=judge,
    )
    # A kind that is this quick starts afresh, or the first layout would be the old one.
    layout = first(problem, fresh=True, stop=stop)
    if draft.layout and _still_as_good(draft.layout, layout, judge, draft.problem):
        layout = first(draft.problem, stop=stop)
    elif problem is not draft.problem:  # A proof for the narrower problem is none for the whole.
        unproved = {"status": "feasible", "bound": None, "fingerprint": draft.problem.fingerprint()}
        layout = layout.model_copy(update=unproved)
    return Analysis.of(draft.problem, layout, judge)


def _still_as_good(old: Layout, new: Layout, judge: Judge, problem: Problem) -> bool:
    """Whether the drag has left the old layout valid, and nothing would be gained by the new."""
    if len(old.placements) < len(new.placements) or kind_of(problem).outmoded(problem, old):
        return False
    before = judge(old)
    gain = (new.objective or 0) - before.objective
    return not before.violations and (gain <= 0 if problem.maximises else gain >= 0)
