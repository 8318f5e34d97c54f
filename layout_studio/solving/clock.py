"""A stopwatch for solves that stands still while kernels compile."""

import threading
import time


class _Compiler:
    """Adds up the time during which any thread holds Numba's compiler."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._depth = 0
        self._since = 0.0
        self._total = 0.0

    def enter(self) -> None:
        with self._lock:
            if self._depth == 0:
                self._since = time.perf_counter()
            self._depth += 1

    def leave(self) -> None:
        with self._lock:
            self._depth -= 1
            if self._depth == 0:
                self._total += time.perf_counter() - self._since

    def busy_for(self) -> float:
        """Seconds since the compiler became busy; 0 if it is idle."""
        with self._lock:
            return time.perf_counter() - self._since if self._depth else 0.0

    def time_outside(self) -> float:
        with self._lock:
            return (self._since if self._depth else time.perf_counter()) - self._total


compiler = _Compiler()


class Clock:
    """Seconds since it was made. Compiling happens once per machine, so no solve pays for it."""

    def __init__(self) -> None:
        self._start = compiler.time_outside()

    @property
    def elapsed(self) -> float:
        return max(0.0, compiler.time_outside() - self._start)
