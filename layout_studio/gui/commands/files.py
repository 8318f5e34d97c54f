"""New, open, save and close."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from layout_studio.core.errors import InputError
from layout_studio.core.preset import Preset
from layout_studio.files.disk import Origin
from layout_studio.files.project_file import SUFFIX, load, name_from, save
from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.pages.start_page import sample_paths
from layout_studio.gui.state.document import Document
from layout_studio.gui.widgets.builders import action, finish_typing, message_box, without_mnemonic
from layout_studio.gui.widgets.preferences import recent_files, remember_file
from layout_studio.kinds.registry import FIRST_KIND, PRESETS
from layout_studio.project import Project, Scenario

Keys = QKeySequence.StandardKey
Button = QMessageBox.StandardButton
_FORMATS = {"Layout Studio project": [SUFFIX]}


class FileCommands(QObject):
    saved = Signal(str)
    closed = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.start_action = action(window, "&New…", self.close, Keys.New, "file-outline")
        self.open_action = action(window, "&Open…", self.browse, Keys.Open, "folder-open-outline")
        self.save_action = action(window, "&Save", self.save, Keys.Save, "content-save-outline")
        self.save_as_action = action(window, "Save &as…", self.save_as, "Ctrl+Shift+S")
        self.new_menu = QMenu("Ne&w from preset", window)
        for preset in PRESETS.values():
            self.new_menu.addAction(preset.title, partial(self.new, preset))
        self.recent_menu = QMenu("Open &recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)

    def new(self, preset: Preset) -> None:
        if self.may_discard():
            problem = preset.make()
            self._document.open(
                Project(units=problem.units, scenarios=(Scenario(problem=problem),))
            )

    def browse(self) -> None:
        if path := file_dialogs.ask_to_open(self._window, "Open a project", _FORMATS):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        if not self.may_discard():  # First, since saving may change the very file.
            return
        origin = Origin.of(path)
        try:
            project = load(path)
        except InputError as error:
            message_box(self._window, str(error)).open()
            return
        is_sample = path.resolve() in sample_paths()  # Saving must not overwrite a sample.
        self._document.open(project, None if is_sample else origin)
        if not is_sample:
            remember_file(path)

    def close(self) -> None:
        if self.may_discard():
            self._document.open(Project.blank(FIRST_KIND))
            self.closed.emit()

    def save(self) -> bool:
        return self.save_to(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        document = self._document
        stem = name_from(document.path) if document.path else document.project.name
        path = file_dialogs.ask_to_save(self._window, "Save the project", stem, _FORMATS)
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        finish_typing()
        document = self._document
        if document.origin and document.origin.overwritten_by(path):
            return self._save_despite_change(path)
        if document.project.name == "Untitled" != name_from(path):
            document.edit_project(
                "Name the project", document.project.replace(name=name_from(path))
            )
        try:
            save(document.project, path)
        except InputError as error:
            message_box(self._window, str(error)).open()
            return False
        document.origin = Origin.of(path)
        document.history.setClean()
        remember_file(path)
        self.saved.emit(f"Saved {path}")
        return True

    def may_discard(self) -> bool:
        """Ask what to do with unsaved changes, if there are any."""
        finish_typing()
        if not self._document.modified:
            return True
        question = f'Save the changes to "{self._document.project.name}"?'
        buttons = Button.Save | Button.Discard | Button.Cancel
        answer = message_box(self._window, question, QMessageBox.Icon.Question, buttons).exec()
        return answer == Button.Discard or (answer == Button.Save and self.save())

    def _save_despite_change(self, path: Path) -> bool:
        text = f"{path.name} has changed on disk since you opened or saved it."
        buttons = Button.Yes | Button.Save | Button.Cancel
        box = message_box(self._window, text, QMessageBox.Icon.Warning, buttons)
        box.button(Button.Yes).setText("Overwrite")
        box.button(Button.Save).setText("Save as…")
        box.setDefaultButton(Button.Save)
        answer = box.exec()
        if answer == Button.Yes:
            self._document.origin = Origin.of(path)
            return self.save_to(path)
        return answer == Button.Save and self.save_as()

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in recent_files():
            self.recent_menu.addAction(without_mnemonic(str(path)), partial(self.open_path, path))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("None yet").setEnabled(False)
