"""`solve` and `score`, for a problem of any kind."""

import math
import os
import threading
from collections.abc import Callable
from functools import partial

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.layout import Layout
from layout_studio.core.problem import Problem
from layout_studio.core.score import Score
from layout_studio.kinds.judge import Judge
from layout_studio.kinds.registry import kind_of
from layout_studio.solving.parallel import supervised
from layout_studio.solving.run import Options, Run, Stopped

DEFAULT_TIME_LIMIT = 10.0


def score(problem: Problem, layout: Layout) -> Score:
    """Judge a layout on exact geometry: its objective, its terms and every violation."""
    _require_well_formed(problem, layout)
    return kind_of(problem).score(problem, layout)


def solve(
    problem: Problem,
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    threads: int | None = None,
    start: Layout | None = None,
    on_progress: Callable[[Layout], object] | None = None,
    stop: threading.Event | Callable[[], bool] | None = None,
    steps: int | None = None,
    fresh: bool = False,
    on_compiling: Callable[[bool], object] | None = None,
    judge: Judge | None = None,
) -> Layout:
    """The best layout found within `time_limit` seconds (None: no limit). It has passed `score`.

    The locked placements of `start` stay where they are, and what was typed into it is kept.
    Searches begin from it and never return less, unless `fresh` sets its unlocked part aside.
    `on_progress` gets the best layout whenever it or its bound improves, from a solver's thread.
    Once `stop` is set or returns true, the best layout so far is returned within a second.
    `threads` defaults to all cores. `steps` limits a search by work instead of time: on one
    thread, the same seed and steps give the same layout. `on_compiling` is told when the solve
    begins and ceases to wait for the compiler, which the time limit does not count.
    `judge` is for the editor, which shows the scores that the solve has worked out.

    Raises InputError if the problem or an option is unusable, and NoLayoutError if there is no
    valid layout or none was found in time.
    """
    kind = kind_of(problem)
    chosen = kind.method(method)
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"The time limit must be more than 0 seconds, not {time_limit:g}.")
    for name, count in (("threads", threads), ("steps", steps)):
        if count is not None and count < 1:
            raise InputError(f"The number of {name} must be at least 1, not {count}.")
    if start is not None:
        _require_well_formed(problem, start)
    kind.check(problem.active())
    kind.require_honoured(chosen, problem.active(), start.locked if start else ())

    solver = chosen.load()
    carry_over = None
    if start and kind.carry_over and not chosen.mends:
        carry_over = partial(kind.carry_over, problem, start)
    if start and (fresh or (not chosen.mends and kind.outmoded(problem, start))):
        start = Layout(placements=start.locked)
    options = Options(
        method=method,
        time_limit=math.inf if time_limit is None else time_limit,
        seed=seed,
        threads=min(threads or available_cores(), 4 * available_cores()),
        steps=steps,
        start=start,
        carry_over=carry_over,
        on_progress=on_progress,
        on_compiling=on_compiling,
        stop=getattr(stop, "is_set", stop),  # type: ignore[arg-type]
    )
    run = Run(problem, judge or Judge(problem), options)
    return _best_of(run, lambda: solver(problem.active(), run))


def _best_of(run: Run, solver: Callable[[], None]) -> Layout:
    start, failure = run.options.start, None
    # Locks alone are seldom the answer, and should not be shown as the first one.
    locks_only = start is not None and len(start.locked) == len(start.placements)
    if not locks_only:
        run.offer_start()
    try:
        supervised(run, solver)
    except Stopped:
        pass
    except NoLayoutError as error:
        failure = error
    if locks_only and run.objective is None and not run.lost_work:
        run.offer_start()
    if layout := run.result():
        return layout
    raise run.lost_work or failure or NoLayoutError(_why_no_layout(run))


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _require_well_formed(problem: Problem, layout: Layout) -> None:
    if fault := problem.layout_fault(layout):
        raise InputError(fault)


def _why_no_layout(run: Run) -> str:
    if run.stop_requested:
        return "The solver was stopped before it found a valid layout."
    reason = f" In the last one tried, {run.last_refusal}." if run.last_refusal else ""
    if run.remaining == 0:
        return (
            f"No valid layout was found in {run.options.time_limit:g} s.{reason} "
            "Allow more time, or try another method."
        )
    return f"No valid layout was found.{reason}"
