"""The Edit menu: undo, the clipboard, and what can be done to the selection."""

import json
from collections.abc import Callable

from PySide6.QtCore import QMimeData, QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.units import METRES
from layout_studio.editing.entries import entry, with_entries
from layout_studio.editing.locks import (
    lockable,
    locked_among,
    require_locks_kept,
    with_hidden,
    with_locked,
)
from layout_studio.gui.canvas.picking import enclosed
from layout_studio.gui.canvas.snapping import grid_step
from layout_studio.gui.canvas.view import Drag
from layout_studio.gui.commands.copies import Copies, copies_of, with_copies
from layout_studio.gui.kinds.registry import editor_of
from layout_studio.gui.pages.editor_page import EditorPage
from layout_studio.gui.panels.pasted_table import table_on_clipboard
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import Shortcut, action, tooltip
from layout_studio.gui.widgets.theme import set_icon

Keys = QKeySequence.StandardKey
_MIME_TYPE = "application/x-layout-studio"


class EditCommands(QObject):
    def __init__(self, window: QWidget, document: Document, page: EditorPage) -> None:
        super().__init__(window)
        self._document, self._page = document, page
        self.undo = document.history.createUndoAction(window, "&Undo")
        self.redo = document.history.createRedoAction(window, "&Redo")
        self.undo.setShortcuts(Keys.Undo)
        self.redo.setShortcuts(list({*QKeySequence.keyBindings(Keys.Redo), QKeySequence("Ctrl+Y")}))
        for one, name in ((self.undo, "Undo"), (self.redo, "Redo")):
            one.setObjectName(name)  # For the list of shortcuts, since the text names a step.
            set_icon(one, name.lower())

        def command(text: str, run: Callable[[], object], shortcut: Shortcut) -> QAction:
            return action(window, text, lambda: self._attempt(run), shortcut)

        self.on_selection = [
            command("Cu&t", self._cut, Keys.Cut),
            command("&Copy", self._copy, Keys.Copy),
            command("Dup&licate", lambda: self._add("Duplicate", self._copied()), "Ctrl+D"),
            command("&Delete", self._delete, "Del"),  # On X11 the standard keys include Ctrl+D.
            command("Re&name", page.properties.focus_first, "F2"),
            command("&Hide", self._hide, "Ctrl+Shift+H"),
            command("Loc&k or unlock", self._lock, "Ctrl+L"),
            command("Switch &zone on or off", self._switch, "Ctrl+B"),
        ]
        self.paste = command("&Paste", self._paste, Keys.Paste)
        self.select_all = command("Select &all", self._select_all, Keys.SelectAll)
        self.show_all = command("&Show all", self._show_all, "")
        document.selection_changed.connect(self._enable)
        self.undo.hovered.connect(self._name_the_steps)
        self.redo.hovered.connect(self._name_the_steps)
        self._enable()

    def _attempt(self, run: Callable[[], object]) -> None:
        try:
            run()
        except InputError as error:
            self._page.workspace.refused.emit(str(error))

    def _enable(self) -> None:
        for one in self.on_selection:
            one.setEnabled(bool(self._document.selection))

    def _name_the_steps(self) -> None:
        """They hold users' names, which Qt's own tooltip would read as markup."""
        for one in (self.undo, self.redo):
            one.setToolTip(tooltip(one.iconText()))

    def _copied(self) -> Copies:
        return copies_of(self._document.scenario, self._document.selection)

    def _copy(self, copies: Copies | None = None) -> None:
        data = QMimeData()
        problem = self._document.problem
        content = {"kind": problem.kind, "units": problem.units, "groups": copies or self._copied()}
        data.setData(_MIME_TYPE, json.dumps(content).encode())
        QApplication.clipboard().setMimeData(data)

    def _cut(self) -> None:
        copies = copies_of(self._document.scenario, self._document.unlocked_selection("cut"))
        self._delete()
        self._copy(copies)

    def _paste(self) -> None:
        data = QApplication.clipboard().mimeData()
        if data is None or not data.hasFormat(_MIME_TYPE):
            self._paste_cells()
            return
        content = json.loads(bytes(data.data(_MIME_TYPE).data()))
        if content["kind"] != self._document.problem.kind:
            raise InputError(f"What was copied belongs in a {content['kind']} problem.")
        units = self._document.project.units
        self._add("Paste", content["groups"], METRES[content.get("units", units)] / METRES[units])

    def _paste_cells(self) -> None:
        grids = table_on_clipboard(self._document.problem)
        if grids is None:
            raise InputError("There is nothing to paste here. Cells are pasted into a table below.")
        self._page.tables.table_pasted.emit(grids, "")

    def _add(self, text: str, copies: Copies, factor: float = 1) -> None:
        """The copies land a little to the side, where they can be seen."""
        scenario, new = with_copies(self._document.scenario, copies, factor)
        canvas = self._page.workspace.stage.active
        step = 2 * grid_step(canvas.viewport.scale)
        aside = [ref for ref in new if ref.group != "items"]
        self._document.edit(text, canvas.view.moved(scenario, aside, Drag(step, -step)), new)

    def _delete(self) -> None:
        scenario = self._document.scenario
        refs = self._document.unlocked_selection("delete")
        rest = editor_of(scenario.problem).removed(scenario, refs)
        require_locks_kept(scenario, rest)
        self._document.edit("Delete", rest, select=())

    def _hide(self) -> None:
        document = self._document
        document.edit("Hide", with_hidden(document.scenario, document.selection, True), select=())

    def _show_all(self) -> None:
        self._document.edit("Show all", self._document.scenario.replace(hidden=()))

    def _lock(self) -> None:
        scenario, refs = self._document.scenario, self._document.selection
        if not (things := lockable(scenario, refs)):
            raise InputError("That has no position to lock.")
        lock = locked_among(scenario, things, "locked") != things
        self._document.edit("Lock" if lock else "Unlock", with_locked(scenario, refs, lock))

    def _switch(self) -> None:
        scenario = self._document.scenario
        zones = {
            ref: entry(scenario, ref) for ref in self._document.selection if ref.group == "zones"
        }
        if not zones:
            raise InputError("Select a zone first.")
        on = not any(zone.enabled for zone in zones.values())
        switched = with_entries(scenario, {ref: z.replace(enabled=on) for ref, z in zones.items()})
        self._document.edit("Switch on" if on else "Switch off", switched)

    def _select_all(self) -> None:
        drawing = self._page.workspace.stage.active.drawing
        self._document.select(enclosed(drawing, drawing.bounds) if drawing.bounds else ())
