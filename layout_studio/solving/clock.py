"""A stopwatch for one solve, which stands still while that solve waits for the compiler."""

import threading
import time
from contextvars import ContextVar


class Clock:
    """Seconds since it was made, less its pauses. Several threads may pause it at once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._start = time.perf_counter()
        self._pauses = 0
        self._paused_at = 0.0

    @property
    def elapsed(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else time.perf_counter()) - self._start

    @property
    def paused_for(self) -> float:
        """Seconds since the present pause began; 0 while the clock runs."""
        with self._lock:
            return time.perf_counter() - self._paused_at if self._pauses else 0.0

    def pause(self) -> None:
        with self._lock:
            if self._pauses == 0:
                self._paused_at = time.perf_counter()
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            self._pauses -= 1
            if self._pauses == 0:
                self._start += time.perf_counter() - self._paused_at


# The clock of the solve that this thread works for. The compiler pauses that one alone.
thread_clock: ContextVar[Clock | None] = ContextVar("thread_clock", default=None)
