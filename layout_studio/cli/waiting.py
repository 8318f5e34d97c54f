"""Long work on a terminal: a progress line, and Ctrl+C as a request to stop."""

import signal
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Self, TypeVar

Result = TypeVar("Result")


class ProgressLine:
    """One line on standard error that is rewritten in place. Silent unless that is a terminal."""

    def __init__(self) -> None:
        self._text = "Solving"
        self._started = time.perf_counter()
        self._width = 0
        self._compiling = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._width:
            self._show("")

    def say(self, text: str) -> None:
        """Any thread may call this."""
        self._text = text

    def count(self, done: int, total: int) -> None:
        self.say(f"{done} of {total} solved")

    def compiling(self, busy: bool) -> None:
        self._compiling = busy

    def refresh(self) -> None:
        text = "Compiling the solver, once" if self._compiling else self._text
        self._show(f"{time.perf_counter() - self._started:5.1f} s  {text}  (Ctrl+C stops)")

    def _show(self, line: str) -> None:
        if sys.stderr.isatty():
            print(f"\r{line.ljust(self._width)}\r{line}", end="", file=sys.stderr, flush=True)
            self._width = len(line)


def run_interruptibly(
    work: Callable[[threading.Event], Result],
    progress: ProgressLine,
    stop: threading.Event | None = None,
) -> Result:
    """Run `work` in a thread, since Python sees signals only between its own instructions."""
    stop = stop or threading.Event()
    in_charge = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, lambda *_: stop.set()) if in_charge else None
    try:
        with ThreadPoolExecutor(1) as executor:
            future = executor.submit(work, stop)
            while not wait([future], timeout=0.2).done:
                progress.refresh()
            return future.result()
    finally:
        if in_charge:
            signal.signal(signal.SIGINT, previous)
