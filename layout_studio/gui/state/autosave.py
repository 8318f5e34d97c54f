"""Keeps a copy of unsaved work, and offers those that a crash left behind."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from layout_studio.core.errors import InputError
from layout_studio.files.disk import Origin
from layout_studio.files.recovery import RecoveryCopy, abandoned_copies
from layout_studio.gui.state.document import Document
from layout_studio.gui.state.runner import Runner, Task
from layout_studio.gui.widgets.builders import message_box
from layout_studio.project import Project

_MILLISECONDS = 2000
Role = QMessageBox.ButtonRole


class Autosave(QObject):
    """The copy follows the project within seconds, and goes once the project is saved."""

    failed = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._copy = RecoveryCopy.new()
        self._kept: Project | None = None
        self._write_failed = False
        self._runner = Runner(self)
        self._timer = QTimer(self, singleShot=True, interval=_MILLISECONDS)
        self._timer.timeout.connect(self.catch_up)
        document.settled.connect(self._catch_up_soon)
        document.opened.connect(self.catch_up)

    @property
    def up_to_date(self) -> bool:
        return self._kept is self._unsaved and not (self._write_failed or self._runner.busy)

    def catch_up(self) -> None:
        project, origin = self._unsaved, self._document.origin
        if self._runner.busy or self.up_to_date:
            return
        self._kept, self._write_failed = project, False
        if project is None:
            self._copy.discard()
        else:
            self._runner.start(
                Task(lambda _: self._copy.write(project, origin), self._written, self._complain)
            )

    def shut_down(self) -> None:
        """The user has saved the work, or chosen to lose it."""
        self._timer.stop()
        self._runner.shut_down()
        self._copy.discard()

    def offer_recovery(self) -> None:
        """The newest first. Those that are neither recovered nor discarded are offered again."""
        for copy in abandoned_copies():
            if self._settle(copy):
                return

    @property
    def _unsaved(self) -> Project | None:
        return self._document.project if self._document.modified else None

    def _catch_up_soon(self) -> None:
        if not self._timer.isActive():  # Steady editing must not put it off for ever.
            self._timer.start()

    def _written(self, _: None) -> None:
        if self._unsaved:
            self._catch_up_soon()
        else:
            self.catch_up()

    def _complain(self, error: Exception) -> None:
        self._write_failed = True
        self._catch_up_soon()
        self.failed.emit(f"Autosave failed, so save your work. {error}")

    def _settle(self, copy: RecoveryCopy) -> bool:
        """Returns whether the copy was recovered."""
        try:
            project, origin = copy.read()
        except InputError as error:
            message_box(self._window, f"Unsaved work in {copy.path} cannot be read. {error}").exec()
            copy.set_aside()
            return False
        text = f'"{project.name}" has unsaved changes from {copy.written:%d %B, %H:%M}.'
        box = message_box(
            self._window, text, QMessageBox.Icon.Question, QMessageBox.StandardButton.NoButton
        )
        recover = box.addButton("Recover", Role.AcceptRole)
        box.addButton("Discard", Role.DestructiveRole).clicked.connect(copy.discard)
        box.addButton("Later", Role.RejectRole)
        box.setDefaultButton(recover)
        recover.clicked.connect(lambda: self._adopt(copy, project, origin))
        box.exec()
        if self._copy is not copy:
            copy.release()
        return self._copy is copy

    def _adopt(self, copy: RecoveryCopy, project: Project, origin: Origin | None) -> None:
        self._document.open(project, origin)
        self._document.history.resetClean()
        self._copy, self._kept = copy, project
