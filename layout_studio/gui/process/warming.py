"""Compiles the solvers in a child process, while the user is still drawing."""

import contextlib
import os
import subprocess
import sys

from PySide6.QtCore import QObject, QTimer

from layout_studio.kinds.registry import KINDS
from layout_studio.kinds.warm_up import is_warm

_POLL_MILLISECONDS = 250
_NICENESS = 19


class Warmer(QObject):
    """One kind at a time, on one core. Each kernel is saved as it is done, so little is lost when
    a child is ended for a more urgent one.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.waiting: list[str] = []  # The first is the one under way.
        self._child: subprocess.Popen[bytes] | None = None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    def start(self, first: str | None) -> None:
        self.waiting = sorted((k for k in KINDS if not is_warm(k)), key=lambda kind: kind != first)
        self._start_child()

    def prefer(self, kind: str) -> None:
        if kind in self.waiting[1:]:
            self._end_child()
            self.waiting.sort(key=lambda other: other != kind)
            self._start_child()

    def shut_down(self) -> None:
        self.waiting = []
        self._end_child()

    def _poll(self) -> None:
        if self._child and self._child.poll() is not None:  # If it failed, a solve will say why.
            self._end_child()
            self.waiting.pop(0)
            self._start_child()

    def _start_child(self) -> None:
        if not self.waiting:
            return
        # -P keeps a stray module in the current folder from being imported.
        command = [sys.executable, "-P", "-m", "layout_studio", "warm-up", "--processes=1"]
        paths = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        quiet = subprocess.DEVNULL
        with contextlib.suppress(OSError):
            self._child = subprocess.Popen(
                [*command, self.waiting[0]],
                stdin=quiet,
                stdout=quiet,
                stderr=quiet,
                env=os.environ | paths,
                creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
            )
            self._timer.start()
            if sys.platform != "win32":
                os.setpriority(os.PRIO_PROCESS, self._child.pid, _NICENESS)

    def _end_child(self) -> None:
        self._timer.stop()
        if self._child:
            self._child.kill()
            self._child.wait()
            self._child = None
