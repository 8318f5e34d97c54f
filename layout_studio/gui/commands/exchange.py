"""Import and export. Both work in the background."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from layout_studio.files.exporters import EXPORT_FORMATS, export
from layout_studio.files.exporters.plan import Plan
from layout_studio.files.importers import IMPORT_FORMATS, read_file
from layout_studio.files.importers.survey import Survey
from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.document import Document
from layout_studio.gui.import_dialog import ImportDialog
from layout_studio.gui.runner import Runner, Task
from layout_studio.gui.widgets import action, finish_typing, message_box


class ExchangeCommands(QObject):
    said = Signal(str)
    failed = Signal(object)  # An Exception
    imported = Signal()

    def __init__(self, window: QWidget, document: Document, runner: Runner) -> None:
        super().__init__(window)
        self._window, self._document, self._runner = window, document, runner
        self.import_action = action(window, "&Import…", self._ask_import, "Ctrl+I", "import")
        self.export_action = action(window, "&Export…", self._ask_export, "Ctrl+E", "export")

    def import_path(self, path: Path) -> None:
        self.said.emit(f"Reading {path.name}…")
        self._runner.start(Task(lambda _: read_file(path), self._offer, self.failed.emit))

    def export_to(self, path: Path) -> None:
        finish_typing()
        project, name = self._document.project, self._document.scenario.name

        def done(warnings: list[str]) -> None:
            self.said.emit(f"Wrote {path}")
            if warnings:
                message_box(self._window, "\n\n".join([f"Wrote {path.name}.", *warnings])).open()

        self.said.emit(f"Writing {path.name}…")
        self._runner.start(Task(lambda _: export(project, path, name), done, self.failed.emit))

    def _ask_import(self) -> None:
        formats = {one.title: one.suffixes for one in IMPORT_FORMATS}
        if path := file_dialogs.ask_to_open(self._window, "Import", formats):
            self.import_path(path)

    def _ask_export(self) -> None:
        plan = Plan(self._document.project, self._document.scenario)
        formats = {one.title: [one.suffix] for one in EXPORT_FORMATS if one.suits(plan)}
        stem = self._document.project.name
        if path := file_dialogs.ask_to_save(self._window, "Export", stem, formats):
            self.export_to(path)

    def _offer(self, survey: Survey) -> None:
        dialog = ImportDialog(self._window, survey, self._document.scenario)

        def take() -> None:
            self._document.edit(f"Import {survey.name}", dialog.applied_to(self._document.scenario))
            self.imported.emit()

        dialog.accepted.connect(take)
        dialog.open()
