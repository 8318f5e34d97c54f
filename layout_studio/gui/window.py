"""The main window. It only puts the parts together."""

from pathlib import Path

from PySide6.QtCore import QByteArray
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from layout_studio.files.project_file import SUFFIX
from layout_studio.gui.commands.auto_solve import AutoSolve
from layout_studio.gui.commands.edit import EditCommands
from layout_studio.gui.commands.exchange import ExchangeCommands
from layout_studio.gui.commands.files import FileCommands
from layout_studio.gui.commands.menus import Menus
from layout_studio.gui.commands.solve import SolveCommands
from layout_studio.gui.commands.view import ViewCommands
from layout_studio.gui.commands.what_if import WhatIfCommands
from layout_studio.gui.pages.editor_page import EditorPage
from layout_studio.gui.pages.start_page import StartPage
from layout_studio.gui.pages.status_bar import StatusBar
from layout_studio.gui.state.autosave import Autosave
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner
from layout_studio.gui.state.solve_control import SolveControl
from layout_studio.gui.widgets.builders import message_box
from layout_studio.gui.widgets.preferences import settings
from layout_studio.gui.widgets.wording import explained


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = document = Document(self)
        self.runner = Runner(self)
        self.solver = SolveControl(document, self.runner)
        self.start_page = StartPage()
        self.page = EditorPage(document, self.solver)
        self.status = StatusBar(document, self.page.workspace)
        self.files = FileCommands(self, document)
        self.autosave = Autosave(self, document)
        self.exchange = ExchangeCommands(self, document, self.runner)
        self.edit = EditCommands(self, document, self.page)
        self.view = ViewCommands(self, self.page)
        self.solving = SolveCommands(
            self, document, self.solver, AutoSolve(document, self.solver, self.runner)
        )
        self.what_if = WhatIfCommands(self, document, self.solver, self.runner)
        self.menus = Menus(
            self,
            self.page,
            self.files,
            self.exchange,
            self.edit,
            self.view,
            self.solving,
            self.what_if,
        )
        self._error_shown = False

        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.page)
        self.setCentralWidget(self._pages)
        self.setStatusBar(self.status)
        self.setAcceptDrops(True)
        self._connect()
        self.resize(1340, 720)
        if isinstance(geometry := settings().value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._show_page(editing=False)

    @property
    def editing(self) -> bool:
        return self._pages.currentWidget() is self.page

    def show_error(self, error: BaseException) -> None:
        text = explained(error)
        self.document.abandon()
        if not self._error_shown:  # An error in painting would come again with every box.
            self._error_shown = True
            box = message_box(self, text)
            box.finished.connect(lambda: setattr(self, "_error_shown", False))
            box.open()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.exchange.finish_export() and self.files.may_discard()):
            event.ignore()
            return
        self.runner.shut_down()
        self.autosave.shut_down()
        settings().setValue("geometry", self.saveGeometry())
        self.page.remember_sizes()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        if path.name.endswith(SUFFIX):
            self.files.open_path(path)
            return
        if not self.editing:
            self.document.open(self.document.project)
        self.exchange.import_path(path)

    def _connect(self) -> None:
        self.start_page.preset_chosen.connect(self.files.new)
        self.start_page.file_chosen.connect(self.files.open_path)
        self.start_page.browse.connect(self.files.browse)
        self.document.opened.connect(lambda: self._show_page(editing=True))
        self.document.settled.connect(self._show_title)
        self.document.history.cleanChanged.connect(self._show_title)
        self.files.closed.connect(lambda: self._show_page(editing=False))
        self.autosave.failed.connect(self.status.complain)
        self.files.saved.connect(self.autosave.catch_up)
        self.files.saved.connect(self.status.say)
        self.files.saved.connect(self._show_title)
        self.exchange.said.connect(self.status.say)
        self.exchange.failed.connect(self.show_error)
        self.exchange.imported.connect(lambda: self.page.workspace.stage.fit())
        self.page.tables.table_pasted.connect(self.exchange.import_table)
        self.page.tables.refused.connect(self.status.complain)

    def _show_page(self, *, editing: bool) -> None:
        self._pages.setCurrentWidget(self.page if editing else self.start_page)
        self.menus.show_project_commands(editing)
        self.status.setVisible(editing)
        self._show_title()
        if editing:
            self.page.workspace.stage.active.setFocus()

    def _show_title(self) -> None:
        name = self.document.project.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – Layout Studio" if self.editing else "Layout Studio[*]")
        self.setWindowModified(self.document.modified)
