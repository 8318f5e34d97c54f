"""The best layout that the threads of a search have found."""

import math
from collections.abc import Callable

from layout_studio.kinds.boxes.methods.instance import Instance, Piece, pieces_of
from layout_studio.solving.record import Record
from layout_studio.solving.run import Run


class Incumbent(Record[Callable[[], list[Piece]]]):
    """A search notes a valid layout as a function that builds it, which any thread may call later.

    A cost is the objective, negated for the goal "fill". `pieces` is the last layout that the run
    took, or else the start, which may be invalid. It may lack the locked pieces.
    """

    def __init__(self, instance: Instance, run: Run) -> None:
        self._instance, self._run = instance, run
        self._sign = -1 if instance.problem.maximises else 1
        if run.objective is None:
            run.offer_start()
        start = run.result() or run.options.start
        self.pieces = pieces_of(instance.problem, start) if start else []
        super().__init__(self._cost_of_run())

    def offer(self) -> bool:
        """Build the best layout and pass it on to the run. Returns whether there was a new one."""
        found = self.take()
        if found is None or not self._run.improves(self._sign * found[0]):
            return False
        # Settling loads Numba, which the first layout should not wait for.
        from layout_studio.kinds.boxes.methods.settling import offer_settled

        pieces = found[1]()
        if offer_settled(self._instance, self._run, pieces):
            self.pieces = pieces
        else:
            self.reject(self._cost_of_run())
        return True

    def _cost_of_run(self) -> float:
        objective = self._run.objective
        return math.inf if objective is None else self._sign * objective
