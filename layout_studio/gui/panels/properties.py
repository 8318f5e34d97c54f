"""The fields of what is selected or, when nothing is, of the problem and the project."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QScrollArea, QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.ref import Ref
from layout_studio.core.units import UNIT_NAMES, counted
from layout_studio.editing.entries import entry, with_entries
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.kit.editor import Group
from layout_studio.gui.kit.fields import TEXT, Field, field_at, one_of
from layout_studio.gui.panels.field_editors import FieldEditor, editor_for
from layout_studio.gui.panels.units_dialog import change_units
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import label, tool_button, tooltip
from layout_studio.gui.widgets.wording import capitalised


@dataclass(frozen=True)
class Block:
    """Fields under a heading. `store` takes the changed owners, with the undo step's text."""

    title: str
    fields: Sequence[Field]
    owners: Sequence[Any]
    store: Callable[[str, list[Any]], None]


_NAME = field_at("name", "Name", TEXT)
_UNITS = field_at(
    "units",
    "Units",
    one_of({unit: name.capitalize() for unit, name in UNIT_NAMES.items()}),
    "The unit of all lengths. You are asked whether to convert them.",
)


class Properties(QScrollArea):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._layout_key: object = None
        self._editors: dict[tuple[int, str], FieldEditor] = {}
        self._blocks: list[Block] = []
        self.notice = label()
        self.setWidgetResizable(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        document.changed.connect(self.refresh)
        document.selection_changed.connect(self.refresh)
        self.refresh()

    def editor(self, name: str) -> FieldEditor:
        return next(editor for (_, title), editor in self._editors.items() if title == name)

    def focus_first(self) -> None:
        first = next(editor for editor in self._editors.values() if editor.isEnabled())
        first.setFocus(Qt.FocusReason.TabFocusReason)

    def refresh(self) -> None:
        self._blocks = self._selection_blocks() or self._problem_blocks()
        shown = [(block.title, [field.label for field in block.fields]) for block in self._blocks]
        key = self._document.selection, self._document.problem.kind, shown
        if key != self._layout_key:
            self._layout_key = key
            self._build()
        self.notice.hide()
        for index, block in enumerate(self._blocks):
            for field in block.fields:
                editor = self._editors[index, field.label]
                editor.field = field
                editor.show_values([field.get(one) for one in block.owners], self._document.problem)

    def _build(self) -> None:
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(12, 4, 12, 10)
        form.setVerticalSpacing(4)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        if self._document.selection:
            back = tool_button("Problem settings", "chevron-left")
            back.clicked.connect(lambda: self._document.select(()))
            form.addRow(back)
        self.notice = label(style="notice", wrap=True)
        form.addRow(self.notice)
        self._editors = {}
        for index, block in enumerate(self._blocks):
            form.addRow(label(block.title, "heading", wrap=True))
            for field in block.fields:
                editor = editor_for(field, partial(self._commit, page, index, field.label))
                self._editors[index, field.label] = editor
                caption = label(field.label)
                caption.setToolTip(tooltip(field.tip))
                form.addRow(caption, editor)
        old = self.takeWidget()  # It may be the one whose signal brought us here.
        self.setWidget(page)
        if old:
            old.setParent(self)
            old.hide()
            old.deleteLater()

    def _commit(self, page: QWidget, index: int, name: str, read: Callable[[], Any]) -> None:
        if page is not self.widget():
            return
        block, field = self._blocks[index], self._editors[index, name].field
        try:
            value = read()
            block.store(f"Change {name.lower()}", [field.changed(o, value) for o in block.owners])
        except InputError as error:
            self.refresh()
            self.notice.setText(capitalised(str(error)))
            self.notice.show()
            self.ensureWidgetVisible(self.notice)
        else:
            self.refresh()

    def _selection_blocks(self) -> list[Block]:
        problem, chosen = self._document.problem, sorted(self._document.highlighted)
        return [
            self._block_of(group, refs)
            for group in editor_of(problem).groups(problem)
            if (refs := [ref for ref in chosen if ref.group == group.name])
            # One item may have thousands of placements; they show only when picked themselves.
            and (len(refs) == 1 or not self._document.selection.isdisjoint(refs))
        ]

    def _block_of(self, group: Group, refs: list[Ref]) -> Block:
        document = self._document
        owners = [entry(document.scenario, ref) for ref in refs]

        def store(text: str, values: list[Any]) -> None:
            document.edit(
                text, with_entries(document.scenario, dict(zip(refs, values, strict=True)))
            )

        title = group.noun.capitalize() if len(refs) == 1 else counted(len(refs), group.noun)
        fields = [field for field in group.fields if all(map(field.applies, owners))]
        return Block(title, fields, owners, store)

    def _problem_blocks(self) -> list[Block]:
        document, problem = self._document, self._document.problem
        editor = editor_of(problem)

        def store_problem(text: str, values: list[Any]) -> None:
            document.edit(text, editor.with_settings(document.scenario, values[0]))

        def store_project(text: str, values: list[Any]) -> None:
            if values[0].units != document.project.units:
                change_units(self.window(), document, values[0].units)
            elif values[0] != document.project:
                document.edit_project(text, values[0])

        blocks = [
            Block(section.title, fields, [problem], store_problem)
            for section in editor.sections(problem)
            if (fields := [field for field in section.fields if field.applies(problem)])
        ]
        return [*blocks, Block("Project", (_NAME, _UNITS), [document.project], store_project)]
