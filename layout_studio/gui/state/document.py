"""The open project, its undo history and the selection that all panels share."""

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Placement
from layout_studio.core.problem import Problem
from layout_studio.core.ref import Ref
from layout_studio.core.score import Figure
from layout_studio.core.value import UnusedNames
from layout_studio.editing.entries import entry, exists, refs_of, with_counterparts
from layout_studio.editing.locks import locked_among
from layout_studio.files.disk import Origin
from layout_studio.gui.state.analysis import Analysis
from layout_studio.kinds.registry import FIRST_KIND, kind_of
from layout_studio.project import Project, Scenario

_MOST_UNDO_STEPS = 500


class State(NamedTuple):
    """`baseline` is the objective before the step that led here, to show the change."""

    project: Project
    current: int
    baseline: Figure | None = None

    @property
    def place(self) -> tuple[int, int]:
        """Which scenario is shown, of how many."""
        return self.current, len(self.project.scenarios)


class Change(QUndoCommand):
    """Every undo step swaps one immutable state for another. Changes of one `step` merge."""

    def __init__(self, document: "Document", text: str, after: State, step: int) -> None:
        super().__init__(text.replace("&", "&&"))
        self._document, self._before, self.after, self._step = document, document.state, after, step

    def id(self) -> int:
        return self._step

    def mergeWith(self, other: QUndoCommand) -> bool:
        assert isinstance(other, Change)
        self.after = other.after
        return True

    def undo(self) -> None:
        self._document.restore(self._before)

    def redo(self) -> None:
        self._document.restore(self.after)


class Document(QObject):
    """A gesture shows its work with `preview`, and ends with `commit` or `abandon`.

    While `defers_previews`, a preview of another problem is only a `draft` until `show_draft`.
    """

    opened = Signal()
    replaced = Signal()  # Another project, or another scenario, is about to be shown.
    changed = Signal()  # What is shown has changed, perhaps only as a preview.
    settled = Signal()  # The project, or the choice of scenario, has changed.
    edited = Signal()  # The user has previewed or made an edit.
    problem_edited = Signal()  # The last undo step has changed the problem or its locks.
    draft_changed = Signal()
    cautioned = Signal(str)  # Says that something locked or frozen was left as it is.
    selection_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_MOST_UNDO_STEPS)
        self.origin: Origin | None = None
        self.state = State(Project.blank(FIRST_KIND), 0)
        self.selection: frozenset[Ref] = frozenset()
        self.last_step = 0
        self.defers_previews = False
        self.draft: Scenario | None = None
        self._steps = itertools.count(1)
        self._preview: Scenario | None = None
        self._preview_baseline: Figure | None = None
        self._analysis = Analysis.of(self.problem, None)

    @property
    def project(self) -> Project:
        return self.state.project

    @property
    def path(self) -> Path | None:
        return self.origin.path if self.origin else None

    @property
    def committed(self) -> Scenario:
        return self.project.scenarios[self.state.current]

    @property
    def scenario(self) -> Scenario:
        """The scenario as it is shown."""
        return self._preview or self.committed

    @property
    def problem(self) -> Problem:
        return self.scenario.problem

    @property
    def previewing(self) -> bool:
        return self._preview is not None

    @property
    def analysis(self) -> Analysis:
        if not self._analysis.describes(self.scenario):
            self._analysis = Analysis.of(self.problem, self.scenario.layout)
        return self._analysis

    @property
    def baseline(self) -> Figure | None:
        return self._preview_baseline if self._preview else self.state.baseline

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def highlighted(self) -> frozenset[Ref]:
        """The selection, with items and their placements standing for each other."""
        chosen: Iterable[Ref] = self.selection
        if self.draft:  # Its layout may have fewer placements.
            chosen = (ref for ref in chosen if exists(self.scenario, ref))
        return with_counterparts(self.scenario, chosen)

    @property
    def hidden(self) -> frozenset[Ref]:
        return with_counterparts(self.scenario, refs_of(self.scenario, self.scenario.hidden))

    def open(self, project: Project, origin: Origin | None = None) -> None:
        self.origin, self.selection = origin, frozenset()
        self.replaced.emit()
        self.restore(State(project, 0))
        self.history.clear()
        self.opened.emit()
        self.selection_changed.emit()

    def show_scenario(self, index: int) -> None:
        if index != self.state.current:
            self.restore(State(self.project, index))

    def select(self, refs: Iterable[Ref]) -> None:
        if (selection := frozenset(refs)) != self.selection:
            self.selection = selection
            self.selection_changed.emit()

    def unlocked_selection(self, verb: str) -> frozenset[Ref]:
        """What the command with this verb may act on. Raises InputError if that is nothing."""
        locked = locked_among(self.scenario, self.selection)
        if locked and locked == self.selection:
            if locked != locked_among(self.scenario, locked, "locked"):
                raise InputError(f"Its status keeps that in place. Change the status to {verb} it.")
            those = (
                "That is locked. Unlock it" if len(locked) == 1 else "Those are locked. Unlock them"
            )
            raise InputError(f"{those} (Ctrl+L) to {verb} {those.split()[-1]}.")
        if locked:
            stay = "thing stays as it is" if len(locked) == 1 else "things stay as they are"
            self.cautioned.emit(f"{len(locked):,} locked {stay}.")
        return self.selection - locked

    def edit(self, text: str, scenario: Scenario, select: Iterable[Ref] | None = None) -> None:
        """One undo step that replaces the current scenario."""
        selection = self.selection if select is None else frozenset(select)
        before = self.committed
        earlier, layout = before.layout, scenario.layout
        if earlier and layout and (follow_up := kind_of(scenario.problem).after_edit):
            layout = follow_up(scenario.problem, earlier, layout)
            scenario = scenario if layout is scenario.layout else scenario.replace(layout=layout)
        if scenario == self.committed:
            self.abandon()
        else:
            self.edit_project(text, self.project.with_scenario(self.state.current, scenario))
        self.select(ref for ref in selection if exists(self.scenario, ref))
        if _differ(scenario.problem, before.problem) or _locks(scenario) != _locks(before):
            self.problem_edited.emit()

    def edit_project(self, text: str, project: Project, current: int | None = None) -> None:
        current = self.state.current if current is None else current
        baseline = self._preview_baseline if self._preview else self.analysis.headline
        self.last_step = self.new_step()
        comparable = current == self.state.current and project.units == self.project.units
        after = State(project, current, baseline if comparable else None)
        self.history.push(Change(self, text, after, self.last_step))
        self.edited.emit()

    def add_scenario(self, text: str, scenario: Scenario) -> None:
        """Append a scenario, unfrozen and under a free name, and show it."""
        scenarios = self.project.scenarios
        name = UnusedNames(one.name for one in scenarios).take(scenario.name)
        named = scenario.replace(name=name, frozen=False)
        self.edit_project(text, self.project.replace(scenarios=(*scenarios, named)), len(scenarios))

    def preview(self, scenario: Scenario) -> None:
        self.committed.require_unfrozen()
        if self._preview is None:
            self._preview, self._preview_baseline = self.committed, self.analysis.headline
        self.edited.emit()
        if self.defers_previews and scenario.problem is not self.committed.problem:
            self.draft = scenario
            self.draft_changed.emit()
        else:
            self._preview, self.draft = scenario, None
            self.changed.emit()

    def show_draft(self, draft: Scenario, solved: Analysis | None) -> None:
        self._analysis = solved or self._analysis
        self._preview = draft.model_copy(update={"layout": solved.layout}) if solved else draft
        self.changed.emit()

    def commit(self, text: str) -> None:
        if self.draft and self.draft.problem is not self.problem:  # It has not been solved yet.
            self.edit(text, self.draft)
        elif self._preview:
            self.edit(text, self._preview)

    def abandon(self) -> None:
        if self._preview:
            self.restore(self.state)

    def new_step(self) -> int:
        return next(self._steps)

    def land(self, index: int, result: Analysis, step: int, baseline: Figure | None) -> None:
        """Store a solver's layout. All that land under one `step` are undone together."""
        scenario = self.project.scenarios[index].model_copy(update={"layout": result.layout})
        current = self.state.current
        if index == current:
            self._analysis = result
        else:
            baseline = self.state.baseline
        after = State(self.project.with_scenario(index, scenario), current, baseline)
        self.history.push(Change(self, "Solve", after, step))

    def restore(self, state: State) -> None:
        """Show a state as it is, outside the history. What is still there stays selected."""
        if state.place != self.state.place:
            self.replaced.emit()
        before = self.selection
        names = {ref: name for ref in before if (name := _name_of(self.scenario, ref)) is not None}
        self.state, self._preview, self.draft = state, None, None
        self.selection = frozenset(
            ref for ref, name in names.items() if _name_of(self.scenario, ref) == name
        )
        self.settled.emit()
        self.changed.emit()
        if self.selection != before:
            self.selection_changed.emit()


def _locks(scenario: Scenario) -> tuple[Placement, ...]:
    return scenario.layout.locked if scenario.layout else ()


def _name_of(scenario: Scenario, ref: Ref) -> str | None:
    if not exists(scenario, ref):
        return None
    thing = entry(scenario, ref)
    return str(getattr(thing, "id", None) or getattr(thing, "item", ""))


def _differ(one: Problem, other: Problem) -> bool:
    """In anything that a solver reads."""
    return one.likeness(*one.cosmetic_fields) != other.likeness(*other.cosmetic_fields)
