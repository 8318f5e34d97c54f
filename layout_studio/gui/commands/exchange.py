"""Import and export. Both work in the background."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from layout_studio.core.errors import InputError
from layout_studio.files.exporters import EXPORT_FORMATS, export
from layout_studio.files.exporters.content import ExportContent
from layout_studio.files.importers import IMPORT_FORMATS, Content, read_file
from layout_studio.files.importers.grid import Grids
from layout_studio.files.importers.image import Picture
from layout_studio.files.importers.survey import ReadOptions, Survey
from layout_studio.gui.commands import file_dialogs
from layout_studio.gui.commands.sheet_options import ask_sheet_options
from layout_studio.gui.importing.dialog import ImportDialog
from layout_studio.gui.importing.drawing import DrawingDialog
from layout_studio.gui.importing.picture import PictureDialog
from layout_studio.gui.importing.table import TableDialog
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.widgets.builders import action, finish_typing, message_box


class ExchangeCommands(QObject):
    said = Signal(str)
    failed = Signal(object)  # An Exception
    imported = Signal()

    def __init__(self, window: QWidget, document: Document, runner: Runner) -> None:
        super().__init__(window)
        self._window, self._document, self._runner = window, document, runner
        self._reads: list[Task] = []
        self._export: Task | None = None
        self._export_failed = False
        self.import_action = action(window, "&Import…", self._ask_import, "Ctrl+I", "import")
        self.export_action = action(window, "&Export…", self._ask_export, "Ctrl+E", "export")
        self.remove_underlays = action(window, "Remove the &underlay", self._remove_underlays)
        document.settled.connect(self._enable)
        document.opened.connect(self._drop_reads)
        self._enable()

    def import_path(self, path: Path) -> None:
        self.said.emit(f"Reading {path.name}…")
        options = ReadOptions(georeference=self._document.project.georeference)
        self._read(path, options, partial(self._offer, path, options))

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
        self._document.opened.connect(dialog.reject)
        dialog.open()

    def export_to(self, path: Path, **options: Any) -> None:
        finish_typing()
        project, name = self._document.project, self._document.scenario.name

        def done(warnings: list[str]) -> None:
            self.said.emit(f"Wrote {path}")
            if warnings:
                message_box(self._window, "\n\n".join([f"Wrote {path.name}.", *warnings])).open()

        def fail(error: Exception) -> None:
            self._export_failed = True
            self.failed.emit(error)

        self.finish_export()  # Or an older export could overwrite a newer one.
        self.said.emit(f"Writing {path.name}…")
        write = partial(export, project, path, name, **options)
        self._export = self._runner.start(Task(lambda _: write(), done, fail))

    def finish_export(self) -> bool:
        """Wait for an export that is being written. Returns False if it fails."""
        self._export_failed = False
        if self._export:
            self._runner.finish(self._export)
        return not self._export_failed

    def _enable(self) -> None:
        self.remove_underlays.setEnabled(bool(self._document.project.underlays))

    def _read(self, path: Path, options: ReadOptions, then: Callable[[Any], object]) -> Task:
        task = self._runner.start(Task(lambda _: read_file(path, options), then, self.failed.emit))
        self._reads = [task, *(one for one in self._reads if not one.delivered)]
        return task

    def _drop_reads(self) -> None:
        """What is being read was meant for the project that has just been closed."""
        while self._reads:
            self._reads.pop().cancel()

    def _ask_import(self) -> None:
        formats = {one.title: one.suffixes for one in IMPORT_FORMATS}
        if path := file_dialogs.ask_to_open(self._window, "Import", formats):
            self.import_path(path)

    def _ask_export(self) -> None:
        content = ExportContent(self._document.project, self._document.scenario)
        formats = {one.title: [one.suffix] for one in EXPORT_FORMATS if one.suits(content)}
        endings = [one.suffix for one in EXPORT_FORMATS]
        path = file_dialogs.ask_to_save(
            self._window, "Export", self._document.project.name, formats, endings
        )
        if path and path.suffix.lower() == ".pdf":
            priced = bool(content.kind.price_titles)
            ask_sheet_options(self._window, partial(self.export_to, path), priced=priced)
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
            self._offer_drawing(path, options, content)
        else:
            self.import_table(content)

    def _offer_drawing(self, path: Path, options: ReadOptions, survey: Survey) -> None:
        reading: Task | None = None

        def drop_reading() -> None:
            if reading:
                reading.cancel()

        def read_again(**changes: Any) -> None:
            nonlocal options, reading
            drop_reading()  # It might end after this one.
            options = replace(options, **changes)
            # A project that lies on a map already keeps its frame.
            frame = self._document.project.georeference or options.georeference
            reading = self._read(path, replace(options, georeference=frame), dialog.show_survey)

        dialog = DrawingDialog(self._window, survey, self._document.problem, read_again)
        dialog.finished.connect(drop_reading)
        self.ask(dialog)
