"""One run of a solver: its budget, its best layout so far and its bound."""

import logging
import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.solving.clock import Clock

log = logging.getLogger(__name__)


class Stopped(Exception):  # noqa: N818 (it is no error)
    """Unwinds a solver whose run is over. The best layout so far stands."""


@dataclass(frozen=True)
class Options:
    """What the caller asks of a run.

    `steps` limits a search by work instead of time, so that a run on one thread repeats exactly.
    """

    method: str = "auto"
    time_limit: float = math.inf
    seed: int = 0
    threads: int = 1
    steps: int | None = None
    start: Layout | None = None
    on_progress: Callable[[Layout], object] | None = None
    stop: Callable[[], bool] | None = None


class Run:
    """A solver offers layouts and bounds here; the score decides which of them count.

    Any thread may call any method.
    """

    def __init__(self, problem: Problem, judge: Callable[[Layout], Score], options: Options):
        self.options = options
        self.locked = options.start.locked if options.start else ()
        self.clock = Clock()
        self.last_refusal: str | None = None
        self._aborted = False
        self._judge = judge
        self._fingerprint = problem.fingerprint()
        self._sign = -1 if problem.maximises else 1
        self._scale = problem.objective_scale
        self._lock = threading.RLock()
        self._best: Layout | None = None
        # Both are kept as costs, so that less is better whatever the kind.
        self._cost = math.inf
        self._floor = -math.inf

    @property
    def remaining(self) -> float:
        """Seconds left."""
        return max(0.0, self.options.time_limit - self.clock.elapsed)

    @property
    def stop_requested(self) -> bool:
        return self.options.stop is not None and self.options.stop()

    @property
    def proved(self) -> bool:
        return self._best is not None and self._cost - self._floor <= self._tolerance(self._cost)

    @property
    def over(self) -> bool:
        """Whether the solver should return: stopped, out of time, or nothing left to gain."""
        return self._aborted or self.proved or self.remaining == 0 or self.stop_requested

    def dice(self, thread: int = 0) -> np.random.Generator:
        """Random numbers for one thread, from the run's seed."""
        return np.random.default_rng([self.options.seed % 2**64, thread])

    def abort(self) -> None:
        """End the run for all of its threads. It reports no more progress."""
        self._aborted = True

    def checkpoint(self) -> None:
        """Raise Stopped if the run is over."""
        if self.over:
            raise Stopped

    @property
    def objective(self) -> float | None:
        """The best objective so far."""
        return None if self._best is None else self._sign * self._cost

    @property
    def bound(self) -> float | None:
        if self.proved:
            return self.objective
        return self._sign * self._floor if math.isfinite(self._floor) else None

    def improves(self, objective: float) -> bool:
        """Whether a layout with this objective is worth building and offering."""
        return self._best is None or self._sign * objective < self._cost - self._noise(self._cost)

    def offer(self, placements: Iterable[Placement], *, on_tie: bool = False) -> bool:
        """Keep the placements if they are valid and better (or, `on_tie`, as good)."""
        layout = Layout(placements=tuple(placements))
        score = self._judge(layout)
        refusal = score.violations[0].message if score.violations else self._moved_lock(layout)
        cost = self._sign * score.objective
        with self._lock:
            if refusal:
                log.debug("Refused a layout of %s: %s", self.options.method, refusal)
                self.last_refusal = refusal
                return False
            tied = on_tie and cost <= self._cost + self._tolerance(cost)
            if not (tied or self.improves(score.objective)):
                return False
            self._best, self._cost = layout, cost
            if cost < self._floor - self._tolerance(cost):
                self._floor = -math.inf  # A valid layout has disproved the bound.
            self._report()
            return True

    def prove(self, bound: float) -> None:
        """Record that no layout is better than `bound`, unless one is already known."""
        floor = self._sign * bound
        with self._lock:
            if floor > self._cost + self._tolerance(floor):
                log.warning("%s claimed the impossible bound %r", self.options.method, bound)
            elif floor > self._floor:
                self._floor = floor
                self._report()

    def result(self) -> Layout | None:
        """The best layout so far, with what is known about it."""
        with self._lock:
            if self._best is None:
                return None
            return self._best.model_copy(
                update={
                    "status": "optimal" if self.proved else "feasible",
                    "objective": self.objective,
                    "bound": self.bound,
                    "method": self.options.method,
                    "seed": self.options.seed,
                    "seconds": round(self.clock.elapsed, 3),
                    "fingerprint": self._fingerprint,
                }
            )

    def _moved_lock(self, layout: Layout) -> str | None:
        kept = set(layout.locked) if self.locked else set()
        moved = next((placement for placement in self.locked if placement not in kept), None)
        return f"{moved.item} is locked but was moved" if moved else None

    def _report(self) -> None:
        if self.options.on_progress and not self._aborted and (layout := self.result()):
            self.options.on_progress(layout)

    def _tolerance(self, cost: float) -> float:
        """How near a bound an objective must be to count as meeting it."""
        return 1e-7 * max(self._scale, abs(cost))

    def _noise(self, cost: float) -> float:
        return 1e-12 * max(self._scale, abs(cost))
