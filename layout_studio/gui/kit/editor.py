"""What the window needs to know to edit one kind of problem."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.value import Value
from layout_studio.editing.entries import (
    entries,
    entry,
    with_added,
    with_counterparts,
    with_problem,
    without,
)
from layout_studio.gui.canvas.snapping import SnapSettings
from layout_studio.gui.canvas.tools.tool import ToolSpec
from layout_studio.gui.kit.fields import Field
from layout_studio.gui.kit.stage import Stage
from layout_studio.gui.kit.study import Study
from layout_studio.gui.state.document import Document
from layout_studio.project import Scenario

P = TypeVar("P", bound=Problem)


def _by_id(thing: Any) -> str:
    return str(thing.item if isinstance(thing, Placement) else thing.id)


@dataclass(frozen=True)
class Group:
    """One list of a scenario, as the outline, the tables and the properties show it.

    `new` makes the entry for an added row. A group without an `icon` stays out of the outline.
    `pasted_fields` are shown nowhere, but a pasted column may be headed by one.
    """

    name: str
    title: str
    noun: str
    entry_type: type[Value]
    fields: Sequence[Field]
    icon: str = ""
    new: Callable[[Any], Value] | None = None
    describe: Callable[[Any], str] = _by_id
    pasted_fields: Sequence[Field] = ()


@dataclass(frozen=True)
class Section:
    """Fields of the problem itself, under a heading."""

    title: str
    fields: Sequence[Field]


class KindEditor(Generic[P]):
    empty_hint = ""
    studies: Sequence[tuple[str, type[Study]]] = ()  # Its own entries of the What if menu.

    def live_problem(self, problem: P, layout: Layout | None) -> P | None:
        """What Auto-solve solves during a drag, if anything gives a first layout that quickly.

        It may be narrower than the problem, as long as its layouts are valid for that too.
        """
        return None

    def groups(self, problem: P) -> Sequence[Group]:
        raise NotImplementedError

    def sections(self, problem: P) -> Sequence[Section]:
        raise NotImplementedError

    def tools(self, problem: P) -> Sequence[ToolSpec]:
        raise NotImplementedError

    def stage(self, document: Document, snapping: SnapSettings) -> Stage:
        raise NotImplementedError

    def form(self, problem: P) -> Hashable:
        """The stage, the tools and the tables are built anew when this changes."""
        return problem.kind

    def view_actions(self, stage: Stage) -> Sequence[QAction]:
        """Switches for what the stage shows."""
        return ()

    def commands(self, stage: Stage) -> Sequence[QAction]:
        """Its own entries of the Edit menu and the context menu."""
        return ()

    def readout(self, document: Document) -> QWidget | None:
        """A panel to go below the figures."""
        return None

    def extra_tabs(self, document: Document) -> Sequence[tuple[str, QWidget]]:
        """Panels to go beside the tables."""
        return ()

    def tones(self, problem: P, group: str) -> Sequence[int]:
        """The colour of each of a list's entries, where colours tell them apart."""
        return ()

    def added(self, scenario: Scenario, group: str, values: Sequence[Any]) -> Scenario:
        return with_added(scenario, group, values)

    def new_placement(self, scenario: Scenario, name: str) -> Placement:
        """A placement of the thing with this name, for a pasted row to fill in."""
        return Placement(item=name, center=(0.0,) * scenario.problem.dimensions)

    def originals(self, scenario: Scenario, refs: Collection[Ref]) -> set[Ref]:
        """What copying or deleting these things acts on: a placement stands for its item."""
        if not entries(scenario, "items"):
            return set(refs)
        return {ref for ref in with_counterparts(scenario, refs) if ref.group != PLACEMENTS}

    def removed(self, scenario: Scenario, refs: Collection[Ref]) -> Scenario:
        return without(scenario, self.originals(scenario, refs))

    def with_settings(self, scenario: Scenario, problem: P) -> Scenario:
        """The scenario after a change to one of the fields in `sections`."""
        return with_problem(scenario, problem)

    def name_of(self, scenario: Scenario, ref: Ref) -> str:
        group = self.group(cast(P, scenario.problem), ref.group)
        return group.describe(entry(scenario, ref))

    def group(self, problem: P, name: str) -> Group:
        return next(group for group in self.groups(problem) if group.name == name)
