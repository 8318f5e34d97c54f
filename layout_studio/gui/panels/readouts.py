"""The objective, its change, how far it can be trusted, and the figures behind it."""

import itertools

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from layout_studio.core.score import Figure
from layout_studio.core.units import counted, format_number
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.panels.progress_plot import ProgressPlot
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.builders import emptied, filled, label, set_mood
from layout_studio.gui.widgets.numbers import localised
from layout_studio.gui.widgets.wording import capitalised
from layout_studio.what_if.comparison import standing

_MARGIN = 12


class Readouts(QWidget):
    def __init__(self, document: Document, solver: SolveControl) -> None:
        super().__init__()
        self._document, self._solver = document, solver
        self._form: object = None
        self.title = label(style="faint")
        self.title.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.objective = label(style="objective")
        self.change = label(style="heading")
        self.status = label(wrap=True)
        self.notice = label(style="notice", wrap=True)
        self.account = label(wrap=True)
        messages = self.notice, self.account
        for message in messages:
            message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.figures: dict[str, QLabel] = {}
        self._grid, self._extra = QGridLayout(), QVBoxLayout()
        self._grid.setContentsMargins(0, 6, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._title_row = filled(QHBoxLayout(), self.title, None, spacing=10)
        self._headline = filled(QHBoxLayout(), self.objective, self.change, None, spacing=10)
        parts = self._title_row, self._headline, self.status, *messages, self._grid, self._extra
        filled(QVBoxLayout(self), *parts, ProgressPlot(document, solver), margin=_MARGIN, spacing=2)
        self._ticker = QTimer(self, interval=250)
        self._ticker.timeout.connect(self._show_status)
        document.changed.connect(self.refresh)
        solver.state_changed.connect(self._show_status)

    def refresh(self) -> None:
        document = self._document
        score, editor = document.analysis.score, editor_of(document.problem)
        self.title.setText(score.headline.label if score else "Result")
        self.objective.setText(self._text_of(score.headline) if score else "–")
        self._show_change(score.headline if score else None)
        self._show_figures(score.main_figures if score else [])
        self._show_status()
        if (form := editor.form(document.problem)) != self._form:
            self._form = form
            emptied(self._extra)
            if extra := editor.readout(document):
                self._extra.addWidget(extra)

    def _text_of(self, figure: Figure) -> str:
        return localised(figure.text(self._document.project.units))

    def _show_change(self, headline: Figure | None) -> None:
        before = self._document.baseline
        # Another goal measures something else.
        step = (
            headline.value - before.value
            if headline and before and headline.key == before.key
            else 0
        )
        if headline is None or abs(step) <= 1e-9 * abs(headline.value):
            self.change.clear()
            return
        self.change.setText(("+" if step > 0 else "−") + localised(format_number(abs(step))))
        set_mood(self.change, "good" if (step > 0) == self._document.problem.maximises else "bad")
        self._place_change()

    def _place_change(self) -> None:
        """Beside the objective or, if that leaves no room, beside its title."""
        needed = self.objective.sizeHint().width() + self.change.sizeHint().width()
        fits = needed + self._headline.spacing() + 2 * _MARGIN <= self.width()
        row = self._headline if fits else self._title_row
        if row.indexOf(self.change) < 0:
            row.insertWidget(1, self.change)

    def _show_figures(self, figures: list[Figure]) -> None:
        if [figure.label for figure in figures] != list(self.figures):
            emptied(self._grid)
            self.figures = {figure.label: label() for figure in figures}
            for row, (name, value) in enumerate(self.figures.items()):
                self._grid.addWidget(label(name, "faint"), row, 0)
                self._grid.addWidget(value, row, 1, Qt.AlignmentFlag.AlignRight)
        for figure in figures:
            self.figures[figure.label].setText(self._text_of(figure))

    def _show_status(self) -> None:
        text, mood = self._state()
        self.status.setText(localised(capitalised(text)))
        set_mood(self.status, mood)
        names = (scenario.name for scenario in self._document.project.scenarios)
        names_and_ids = itertools.chain(names, self._document.problem.ids())
        self.notice.setText(localised(self._solver.failure, names_and_ids))
        self.notice.setVisible(bool(self._solver.failure))
        self.account.setText(localised(self._solver.account, self._document.problem.ids()))
        self.account.setVisible(bool(self._solver.account))
        if not self._solver.running:
            self._ticker.stop()
        elif not self._ticker.isActive():
            self._ticker.start()

    def _state(self) -> tuple[str, str]:
        scenario, score = self._document.scenario, self._document.analysis.score
        layout = scenario.layout
        if self._solver.compiling:
            return "Preparing the solver. This happens only once.", "quiet"
        bound = ""
        if layout and score and layout.bound is not None and not scenario.out_of_date:
            room = _room_to_improve(score.objective, layout.bound)
            bound = f"; {room} {scenario.problem.proof_scope}".rstrip()
        if self._solver.running:
            return f"Solving…{bound.replace(';', '')}", "quiet"
        text = standing(scenario, score)
        advice = ". Frozen." if scenario.frozen else ". Press F5."
        if layout is None or score is None:
            return text + advice, "quiet"
        if score.violations:
            return text + advice * scenario.frozen, "bad"
        if scenario.out_of_date and layout.method:
            return text + advice, "wary"
        seconds = "" if layout.seconds is None else f", {layout.seconds:.2f} s"
        known = seconds + ("" if layout.status == "optimal" else bound)
        if warnings := scenario.problem.warnings():
            known += f"; {counted(len(warnings), 'warning')} under Problems"
        return text + known + advice * scenario.frozen, "wary" if warnings else "good"


def _room_to_improve(objective: float, bound: float) -> str:
    share = abs(objective - bound) / abs(objective) if objective else 1
    if share > 0.5:
        return f"bound {format_number(bound)}"
    return f"within {max(100 * share, 0.1):.1f}% of the best possible"
