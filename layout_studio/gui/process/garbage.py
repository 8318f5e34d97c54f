"""Collects cyclic garbage on the window's thread only, and fully only while nothing is going on.

Left to itself, Python collects on whichever thread allocates. A Qt object destroyed on a solver's
thread can crash the program, and a full collection stalls the window for a tenth of a second.
"""

import gc
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_MILLISECONDS = 200
_TICKS_UNTIL_IDLE = 15
_YOUNG_OBJECTS = 700
_ROUNDS_BEFORE_FULL = 20
_ROUNDS_BEFORE_FULL_WHEN_BUSY = 600


class GarbageCollector(QObject):
    def __init__(self, parent: QObject, busy: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._busy, self._idle_ticks = busy, 0
        timer = QTimer(self, interval=_MILLISECONDS)
        timer.timeout.connect(self._collect)
        timer.start()
        gc.disable()

    def _collect(self) -> None:
        young, _, rounds = gc.get_count()
        self._idle_ticks = 0 if self._busy() else self._idle_ticks + 1
        idle = self._idle_ticks >= _TICKS_UNTIL_IDLE
        if rounds >= (_ROUNDS_BEFORE_FULL if idle else _ROUNDS_BEFORE_FULL_WHEN_BUSY):
            gc.collect()
        elif young >= _YOUNG_OBJECTS:
            gc.collect(1)
