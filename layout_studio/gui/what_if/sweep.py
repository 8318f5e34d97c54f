"""The objective against one number of the problem."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QSpinBox, QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.units import Measure
from layout_studio.editing.entries import entry, with_entries
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.fields import Field, Number
from layout_studio.gui.kit.study import Study
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.builders import filled, label
from layout_studio.gui.widgets.plot import Plot
from layout_studio.project import Scenario
from layout_studio.what_if.variations import Trial, evenly_spaced, solve_each


class Dial(NamedTuple):
    """A number that can be varied."""

    name: str
    format: Number
    now: float | None
    problem_with: Callable[[float], Problem]

    @property
    def usual_range(self) -> tuple[float, float]:
        if not self.now:
            return (1, 5) if self.format.whole else (0, 1)
        first, last = self.now / 2, self.now * 1.5
        if self.format.measure is Measure.SHARE:
            return first, min(last, 1)
        return (max(1, round(first)), round(last)) if self.format.whole else (first, last)


def dials(scenario: Scenario, chosen: list[Ref]) -> Iterator[Dial]:
    """The numbers of the chosen things, and then the problem's own."""
    problem, editor = scenario.problem, editor_of(scenario.problem)

    def with_changed(ref: Ref, field: Field, value: float) -> Problem:
        return with_entries(scenario, {ref: field.changed(entry(scenario, ref), value)}).problem

    for ref in chosen:
        group, thing = editor.group(problem, ref.group), entry(scenario, ref)
        for field in group.fields:
            if isinstance(field.format, Number) and field.put and field.applies(thing):
                name = f"{group.describe(thing)}: {field.label}"
                yield Dial(name, field.format, field.get(thing), partial(with_changed, ref, field))
    for field in (field for section in editor.sections(problem) for field in section.fields):
        if isinstance(field.format, Number) and field.put and field.applies(problem):
            yield Dial(
                field.label, field.format, field.get(problem), partial(field.changed, problem)
            )


class SweepStudy(Study):
    def __init__(
        self, parent: QWidget, document: Document, solver: SolveControl, runner: Runner
    ) -> None:
        super().__init__(parent, document, solver, runner)
        chosen = sorted(ref for ref in document.highlighted if ref.group != PLACEMENTS)[:5]
        self._dials = list(dials(self.scenario, chosen))
        self._objective_name = document.analysis.objective_name
        self._points: list[tuple[str, Trial]] = []
        self.number, self.first, self.last = QComboBox(), QLineEdit(), QLineEdit()
        self.number.addItems([dial.name for dial in self._dials])
        self.number.setToolTip("Select something first to vary one of its numbers.")
        self.number.currentIndexChanged.connect(self._suggest_range)
        self.count = QSpinBox(minimum=2, maximum=200, value=11)
        self.plot = Plot("", "")
        self.plot.point_chosen.connect(lambda at: self.keep(*self._points[at]))
        row = label("Vary"), self.number, label("from"), self.first, label("to"), self.last
        self.arrange(
            "Sweep a number",
            filled(QHBoxLayout(), *row, label("in"), self.count, label("steps")),
            self.plot,
        )
        self._suggest_range()
        self.say("Choose a number and its range. Run solves once for each step.")

    def run(self) -> None:
        dial, problem = self._dials[self.number.currentIndex()], self.scenario.problem
        try:
            first, last = (
                dial.format.read(box.text().strip() or "0", problem)
                for box in (self.first, self.last)
            )
            values = evenly_spaced(first, last, self.count.value())
            values = list(dict.fromkeys(map(round, values))) if dial.format.whole else values
            problems = [dial.problem_with(value) for value in values]
        except InputError as error:
            self.fail(error)
            return
        options = self.options()
        self.start(
            lambda task, count: solve_each(problems, None, count, task.stop, **options),
            partial(self._show, dial, values),
        )

    def _suggest_range(self) -> None:
        dial = self._dials[self.number.currentIndex()]
        for box, end in zip((self.first, self.last), dial.usual_range, strict=True):
            box.setText(dial.format.show(end, self.scenario.problem))

    def _show(self, dial: Dial, values: list[float], trials: list[Trial]) -> None:
        problem, suffix = self.scenario.problem, dial.format.suffix(self.scenario.problem)
        solved = [
            (value, t) for value, t in zip(values, trials, strict=True) if t.objective is not None
        ]
        self._points = [
            (f"{dial.name} {dial.format.show(v, problem)} {suffix}".strip(), t) for v, t in solved
        ]
        title = f"{dial.name} ({suffix})" if suffix else dial.name
        self.plot.set_titles(title, self._objective_name)
        scale = 100 if suffix == "%" else 1
        self.plot.show_points(
            [scale * value for value, _ in solved], [t.objective or 0 for _, t in solved]
        )
        failures = [trial.failure for trial in trials if trial.failure]
        missing = f" {len(failures)} gave no layout. The first: {failures[0]}" if failures else ""
        self.say(f"Click a point to make it a scenario.{missing}")
