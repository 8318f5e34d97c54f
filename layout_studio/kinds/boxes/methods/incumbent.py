"""The best layout that the threads of a search have found."""

import math
import threading
from collections.abc import Callable

from layout_studio.kinds.boxes.methods.instance import Instance, Piece, pieces_of
from layout_studio.solving.run import Run


class Incumbent:
    """Noting a layout is cheap; it is built and scored only when it is offered.

    A cost is the objective, negated for the goal "fill". `pieces` is the last layout that the run
    took, or else the start, which may be invalid. It may lack the locked pieces.
    """

    def __init__(self, instance: Instance, run: Run) -> None:
        self._instance, self._run = instance, run
        self._sign = -1 if instance.problem.maximises else 1
        self._lock = threading.Lock()
        self._pending: Callable[[], list[Piece]] | None = None
        if run.objective is None:
            run.offer_start()
        start = run.result() or run.options.start
        self.pieces = pieces_of(instance.problem, start) if start else []
        self.cost = self._cost_of_run()

    @property
    def size(self) -> int:
        return len(self.pieces)

    def note(self, cost: float, pieces: Callable[[], list[Piece]]) -> None:
        """Keep a valid layout if it is the best. Any thread may call `pieces`, at any time."""
        with self._lock:
            if cost + 1e-11 * abs(cost) < self.cost:
                self.cost, self._pending = cost, pieces

    def offer(self) -> bool:
        """Pass the best layout on to the run. Returns whether there was a new one."""
        with self._lock:
            pending, self._pending, cost = self._pending, None, self.cost
        if pending is None or not self._run.improves(self._sign * cost):
            return False
        # Settling loads Numba, which the first layout should not wait for.
        from layout_studio.kinds.boxes.methods.settling import offer_settled

        pieces = pending()
        if offer_settled(self._instance, self._run, pieces):
            self.pieces = pieces
        else:
            with self._lock:  # A refused layout must not keep out those that cost more.
                self.cost = self.cost if self._pending else self._cost_of_run()
        return True

    def _cost_of_run(self) -> float:
        objective = self._run.objective
        return math.inf if objective is None else self._sign * objective
