"""Import and export. Both work in the background."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from layout_studio.core.errors import InputError
from layout_studio.files.exporters import EXPORT_FORMATS, export
from layout_studio.files.exporters.plan import Plan
from layout_studio.files.importers import IMPORT_FORMATS, Content, read_file
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.image import Picture
from layout_studio.files.importers.survey import ReadOptions, Survey
from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.document import Document
from layout_studio.gui.importing.dialog import ImportDialog
from layout_studio.gui.importing.drawing import DrawingDialog
from layout_studio.gui.importing.picture import PictureDialog
from layout_studio.gui.importing.table import TableDialog
from layout_studio.gui.runner import Runner, Task
from layout_studio.gui.sheet_options import ask_sheet_options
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
        self.remove_underlays = action(window, "Remove the &underlay", self._remove_underlays)
        document.settled.connect(
            lambda: self.remove_underlays.setEnabled(bool(document.project.underlays))
        )

    def import_path(self, path: Path) -> None:
        self.said.emit(f"Reading {path.name}…")
        options = ReadOptions(georeference=self._document.project.georeference)
        self._runner.start(
            Task(
                lambda _: read_file(path, options),
                partial(self._offer, path, options),
                self.failed.emit,
            )
        )

    def import_table(self, grids: Grids, role: str | None = None) -> None:
        try:
            self.ask(TableDialog(self._window, grids, self._document.scenario, role))
        except InputError as error:
            self.failed.emit(error)

    def ask(self, dialog: ImportDialog) -> None:
        """What the dialog adds is one undo step."""

        def take() -> None:
            document = self._document
            try:
                project = dialog.added_to(document.project, document.state.current)
            except InputError as error:
                self.failed.emit(error)
                return
            document.edit_project(f"Import {dialog.name}", project)
            self.said.emit(f"Imported {dialog.name}")
            document.problem_edited.emit()
            self.imported.emit()

        dialog.accepted.connect(take)
        dialog.open()

    def export_to(self, path: Path, **options: Any) -> None:
        finish_typing()
        project, name = self._document.project, self._document.scenario.name

        def done(warnings: list[str]) -> None:
            self.said.emit(f"Wrote {path}")
            if warnings:
                message_box(self._window, "\n\n".join([f"Wrote {path.name}.", *warnings])).open()

        self.said.emit(f"Writing {path.name}…")
        write = partial(export, project, path, name, **options)
        self._runner.start(Task(lambda _: write(), done, self.failed.emit))

    def _ask_import(self) -> None:
        formats = {one.title: one.suffixes for one in IMPORT_FORMATS}
        if path := file_dialogs.ask_to_open(self._window, "Import", formats):
            self.import_path(path)

    def _ask_export(self) -> None:
        plan = Plan(self._document.project, self._document.scenario)
        formats = {one.title: [one.suffix] for one in EXPORT_FORMATS if one.suits(plan)}
        path = file_dialogs.ask_to_save(
            self._window, "Export", self._document.project.name, formats
        )
        if path and path.suffix.lower() == ".pdf":
            ask_sheet_options(self._window, partial(self.export_to, path))
        elif path:
            self.export_to(path)

    def _remove_underlays(self) -> None:
        self._document.edit_project(
            "Remove the underlay", self._document.project.replace(underlays=())
        )

    def _offer(self, path: Path, options: ReadOptions, content: Content) -> None:
        if isinstance(content, Picture):
            self.ask(PictureDialog(self._window, content, self._document.project.units))
        elif isinstance(content, Survey):

            def read_again(**changes: Any) -> None:
                nonlocal options
                options = replace(options, **changes)
                # A project that lies on a map already keeps its frame.
                frame = self._document.project.georeference or options.georeference
                read = partial(read_file, path, replace(options, georeference=frame))
                task = Task(lambda _: read(), dialog.show_survey, self.failed.emit)
                dialog.finished.connect(self._runner.start(task).cancel)

            dialog = DrawingDialog(self._window, content, self._document.problem, read_again)
            self.ask(dialog)
        else:
            self.import_table(content)
