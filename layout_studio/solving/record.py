"""The best that a search has found, before it is worth the cost of building and scoring."""

import math
import threading
from typing import Generic, TypeVar

Found = TypeVar("Found")

_ROUNDING = 1e-11  # A cost must be lower by this share to count as better.


class Record(Generic[Found]):
    """A search notes each find in its own compact form, and now and then takes the latest.

    Less is better. Any thread may call any method.
    """

    def __init__(self, cost: float = math.inf) -> None:
        self.cost = cost
        self.best: Found | None = None
        self._lock = threading.Lock()
        self._taken = True

    def beaten_by(self, cost: float) -> bool:
        return cost + _ROUNDING * abs(cost) < self.cost

    def note(self, cost: float, found: Found) -> bool:
        """Keep it if it is the best so far. It must not change afterwards."""
        with self._lock:
            if better := self.beaten_by(cost):
                self.cost, self.best, self._taken = cost, found, False
            return better

    def take(self) -> tuple[float, Found] | None:
        """The best and its cost, unless it has been taken before."""
        with self._lock:
            taken, self._taken = self._taken, True
            return None if taken or self.best is None else (self.cost, self.best)

    def reject(self, cost_to_beat: float) -> None:
        """What was taken proved invalid, and must not keep out finds that cost more."""
        with self._lock:
            if self._taken:
                self.cost = cost_to_beat
