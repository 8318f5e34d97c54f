"""One run of a solver: its budget, its best layout so far and its bound."""

import logging
import math
import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Concatenate

import numpy as np

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.solving.clock import Clock

log = logging.getLogger(__name__)


class Stopped(Exception):  # noqa: N818 (it is no error)
    """Unwinds a solver whose run is over. The best layout so far stands."""


class SolverError(AssertionError):
    """In a strict run, a solver has offered an invalid layout or claimed a false bound."""


@dataclass(frozen=True)
class Options:
    """What the caller asks of a run.

    `steps` limits a search by work instead of time, so that a run on one thread repeats exactly.
    `carry_over` gives new placements whatever the user typed into the old ones. It raises
    NoLayoutError if they cannot take it all.
    A `strict` run raises SolverError for the mistakes that another only logs. The tests set
    LAYOUT_STUDIO_STRICT, so that no mistake hides behind the run's own checks.
    """

    method: str = "auto"
    time_limit: float = math.inf
    seed: int = 0
    threads: int = 1
    steps: int | None = None
    start: Layout | None = None
    carry_over: Callable[[Sequence[Placement], Checkpoint], Sequence[Placement]] | None = None
    on_progress: Callable[[Layout], object] | None = None
    on_compiling: Callable[[bool], object] | None = None
    stop: Callable[[], bool] | None = None
    strict: bool = field(default_factory=lambda: bool(os.environ.get("LAYOUT_STUDIO_STRICT")))


class Run:
    """A solver offers layouts and bounds here; the score decides which of them count.

    Any thread may call any method. A run within another run shares that one's `clock`.
    """

    def __init__(
        self,
        problem: Problem,
        judge: Callable[Concatenate[Layout, ...], Score],
        options: Options,
        clock: Clock | None = None,
    ) -> None:
        self.options = options
        self.locked = options.start.locked if options.start else ()
        self.clock = clock or Clock()
        self.last_refusal: str | None = None
        self.lost_work: NoLayoutError | None = None  # Why `carry_over` refused a layout.
        self._aborted = False
        self.judge = judge
        self._fingerprint = problem.fingerprint()
        self._sign = -1 if problem.maximises else 1
        self._scale = problem.objective_scale
        self._bounds_are_limited = bool(problem.proof_scope)
        self._lock = threading.RLock()
        self._reports: deque[Layout] = deque()
        self._reporting = False
        self._best: Layout | None = None
        self._best_is_start = False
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
        return self._best is not None and self._cost - self._floor <= self._margin(self._cost)

    @property
    def over(self) -> bool:
        """Whether the solver should return: stopped, out of time, or nothing left to gain."""
        return self._aborted or self.proved or self.remaining == 0 or self.stop_requested

    def rng(self, thread: int = 0) -> np.random.Generator:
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

    def offer_start(self) -> bool:
        """Keep the layout to start from, if it is valid. Only a better one replaces it."""
        if not (self.options.start and self.options.start.placements):
            return False
        layout = Layout(placements=self.options.start.placements)
        score = self.judge(layout)
        return not score.violations and self._keep(layout, score.objective, is_start=True)

    def offer(
        self,
        placements: Iterable[Placement],
        *,
        on_tie: bool = False,
        tentative: bool = False,
        checkpoint: Checkpoint | None = None,
    ) -> bool:
        """Keep the placements if they are valid and better (or, `on_tie`, as good).

        They are `tentative` if the solver leaves a rule to the score, and so expects refusals.
        A `checkpoint` can cut the offer short. Give one only if the kind's `score` takes it.
        """
        placed: Sequence[Placement] = tuple(placements)
        try:
            if self.options.carry_over:
                placed = self.options.carry_over(placed, checkpoint or carry_on)
        except NoLayoutError as error:
            self.lost_work = error
            return False
        layout = Layout(placements=tuple(placed))
        score = self.judge(layout, checkpoint) if checkpoint else self.judge(layout)
        refusal = score.violations[0].message if score.violations else self._moved_lock(layout)
        if refusal is None:
            return self._keep(layout, score.objective, on_tie=on_tie)
        self.last_refusal = refusal
        if not tentative:
            self._blame(f"offered a layout in which {refusal}")
        return False

    def prove(self, bound: float) -> None:
        """Record that no layout is better than `bound`, within the problem's `proof_scope`."""
        floor = self._sign * bound
        with self._lock:
            beaten = floor > self._cost + self._tolerance(floor)
            excused = self._best_is_start and self._bounds_are_limited
            if not beaten and floor > self._floor:
                self._floor = floor
                self._queue_report()
        if beaten and not excused:
            self._blame(f"claimed the bound {bound!r}, but {self.objective!r} is known")
        self._deliver_reports()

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

    def _keep(
        self, layout: Layout, objective: float, *, on_tie: bool = False, is_start: bool = False
    ) -> bool:
        cost = self._sign * objective
        with self._lock:
            tied = on_tie and not self._best_is_start and cost <= self._cost + self._noise(cost)
            if not (tied or self.improves(objective)):
                return False
            self._best, self._cost, self._best_is_start = layout, cost, is_start
            bound, disproved = self._sign * self._floor, cost < self._floor - self._tolerance(cost)
            if disproved:
                self._floor = -math.inf
            self._queue_report()
        if disproved and not (is_start and self._bounds_are_limited):
            self._blame(f"claimed the bound {bound!r}, but then found {objective!r}")
        self._deliver_reports()
        return True

    def _moved_lock(self, layout: Layout) -> str | None:
        kept = set(layout.locked) if self.locked else set()
        moved = next((placement for placement in self.locked if placement not in kept), None)
        return f"{moved.item} is locked but was moved" if moved else None

    def _blame(self, mistake: str) -> None:
        message = f'The method "{self.options.method}" {mistake}.'
        if self.options.strict:
            raise SolverError(message)
        log.warning(message)

    def _queue_report(self) -> None:
        if self.options.on_progress and (layout := self.result()):
            self._reports.append(layout)

    def _deliver_reports(self) -> None:
        """One thread at a time calls the listener, in order, and holds no lock while it does."""
        while layout := self._claim_report():
            try:
                if self.options.on_progress and not self._aborted:
                    self.options.on_progress(layout)
            finally:
                self._reporting = False

    def _claim_report(self) -> Layout | None:
        with self._lock:
            if self._reporting or not self._reports:
                return None
            self._reporting = True
            return self._reports.popleft()

    def _margin(self, cost: float) -> float:
        """How far from a bound an objective may be and count as proved best.

        It stays well below the objective's scale, so that a huge cost hides no small one. Where
        the objective has too few digits for that, nothing is proved.
        """
        margin = min(self._tolerance(cost), max(1e-3 * self._scale, 2 * self._noise(cost)))
        return margin if margin <= 0.1 * self._scale else -math.inf

    def _tolerance(self, cost: float) -> float:
        """How far a layout may beat a bound before the bound counts as false."""
        return 1e-7 * max(self._scale, abs(cost))

    def _noise(self, cost: float) -> float:
        return 1e-12 * max(self._scale, abs(cost))
