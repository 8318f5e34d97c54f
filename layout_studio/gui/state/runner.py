"""Work in background threads, reported on the window's thread."""

import contextlib
import os
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QTimer

_POLL_MILLISECONDS = 5
_NICENESS = 10
_PATIENCE_SECONDS = 5  # Compiling cannot be interrupted, and must not hold up closing.


class Task:
    """`work` gets the task, to watch its `stop` and to `report` progress."""

    def __init__(
        self,
        work: Callable[["Task"], Any],
        on_done: Callable[[Any], object],
        on_error: Callable[[Exception], object],
        on_progress: Callable[[Any], object] = lambda _: None,
    ) -> None:
        self.stop = threading.Event()
        self.cancelled = False
        self.delivered = False
        self.thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._on_done, self._on_error, self._on_progress = on_done, on_error, on_progress
        self._reports: deque[Any] = deque(maxlen=1)  # Only the latest is worth showing.
        self._ending: Callable[[], object] = lambda: None

    def report(self, progress: Any) -> None:
        self._reports.append(progress)

    def cancel(self) -> None:
        """Stop, and never hear from the task again."""
        self.cancelled = True
        self.stop.set()

    def deliver(self, *, ended: bool) -> None:
        self.delivered = ended
        if self.cancelled:
            return
        if ended:
            self._ending()
        elif self._reports:
            self._on_progress(self._reports.pop())

    def _run(self, work: Callable[["Task"], Any]) -> None:
        _give_way_to_the_window()
        try:
            result = work(self)
            self._ending = lambda: self._on_done(result)
        except Exception as error:
            failure = error
            self._ending = lambda: self._on_error(failure)


def _give_way_to_the_window() -> None:
    """Linux lowers just this thread and those that it starts. Others favour windows already."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            os.nice(_NICENESS)


class Runner(QObject):
    """Polls its tasks, so that threads never touch Qt and progress is throttled."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: list[Task] = []
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def busy(self) -> bool:
        return bool(self._tasks)

    def start(self, task: Task) -> Task:
        self._tasks.append(task)
        task.thread.start()
        self._timer.start()
        return task

    def finish(self, task: Task) -> None:
        """Wait for a task, however long it takes, and report its end at once."""
        if task in self._tasks:
            self._tasks.remove(task)
            task.thread.join()
            task.deliver(ended=True)

    def shut_down(self) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        for task in self._tasks:
            task.cancel()
        for task in self._tasks:
            task.thread.join(max(0, deadline - time.monotonic()))
        self._tasks.clear()
        self._timer.stop()

    def _poll(self) -> None:
        for task in list(self._tasks):
            if task in self._tasks:  # A dialog opened by an earlier task may have polled already.
                if ended := not task.thread.is_alive():
                    self._tasks.remove(task)
                task.deliver(ended=ended)
        if not self._tasks:
            self._timer.stop()
