"""Solves variations of a problem: without each zone in turn, or over the values of one number."""

import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from layout_studio.core.errors import InputError, LayoutStudioError
from layout_studio.core.layout import Layout
from layout_studio.core.paths import steps_to, value_at, with_value_at
from layout_studio.core.problem import Problem
from layout_studio.core.units import counted, format_number
from layout_studio.kinds.dispatch import solve

Progress = Callable[[int, int], object]  # Gets how many are done, and of how many.


@dataclass(frozen=True)
class Trial:
    """One variation. Without a layout, `failure` says why."""

    problem: Problem
    layout: Layout | None = None
    failure: str = ""

    @property
    def objective(self) -> float | None:
        return self.layout.objective if self.layout else None


@dataclass(frozen=True)
class ZoneCost:
    """`cost` is how much better the objective is without the zone; None if that is not known."""

    zone: str
    cost: float | None
    trial: Trial

    def __str__(self) -> str:
        if self.cost is None:
            return f"Without {self.zone}: {self.trial.failure}"
        if noun := self.trial.problem.objective_noun:
            return f"{self.zone} costs {counted(round(self.cost), noun)}"
        return f"{self.zone} costs {format_number(self.cost)}"


def solve_each(
    problems: Sequence[Problem],
    executor: Executor | None = None,
    on_progress: Progress | None = None,
    stop: threading.Event | None = None,
    **options: Any,
) -> list[Trial]:
    """One trial per problem, in order. `options` go to `solve`.

    Without an executor they run one after another. Once `stop` is set, those that have not begun
    are given up; in threads, the running ones end too.
    """
    trials = [Trial(problem, failure="Stopped before it was solved.") for problem in problems]
    with nullcontext(executor) if executor else ThreadPoolExecutor(1) as pool:
        shared_stop = stop if isinstance(pool, ThreadPoolExecutor) else None
        futures = {
            pool.submit(_trial, p, shared_stop, options): at for at, p in enumerate(problems)
        }
        try:
            while futures:
                if stop and stop.is_set():
                    futures = {future: at for future, at in futures.items() if not future.cancel()}
                for future in wait(futures, timeout=0.05, return_when=FIRST_COMPLETED).done:
                    trials[futures.pop(future)] = future.result()
                    if on_progress:
                        on_progress(len(problems) - len(futures), len(problems))
        finally:  # Or Ctrl+C and errors would wait for all that have not begun.
            for future in futures:
                future.cancel()
    return trials


def zone_costs(
    problem: Problem,
    executor: Executor | None = None,
    on_progress: Progress | None = None,
    stop: threading.Event | None = None,
    **options: Any,
) -> list[ZoneCost]:
    """What each zone that is on costs, the dearest first. Arguments as for `solve_each`."""
    zones = {at: zone for at, zone in enumerate(getattr(problem, "zones", ())) if zone.enabled}
    if not zones:
        raise InputError("There is no zone to take away.")
    base = solve(problem, stop=stop, **options)
    variations = [with_value_at(problem, ["zones", at, "enabled"], False) for at in zones]
    # Each starts from the layout with all zones, so that luck cannot make it worse.
    trials = solve_each(
        variations, executor, on_progress, stop, **options | {"start": base, "fresh": False}
    )
    costs = [
        ZoneCost(zone.id, _gain(base, trial), trial)
        for zone, trial in zip(zones.values(), trials, strict=True)
    ]
    return sorted(costs, key=lambda one: (one.cost is None, -(one.cost or 0)))


def sweep(
    problem: Problem,
    field: str,
    values: Iterable[float],
    executor: Executor | None = None,
    on_progress: Progress | None = None,
    stop: threading.Event | None = None,
    **options: Any,
) -> list[Trial]:
    """One trial for each value of a number such as "aisle" or "zones.Kiosk 2.clearance"."""
    steps = steps_to(problem, field)
    now = value_at(problem, steps)
    if isinstance(now, bool) or not (isinstance(now, int | float | None) or now == "best"):
        raise InputError(f'"{field}" is not a number.')
    numbers = (int(value) if float(value).is_integer() else float(value) for value in values)
    variations = [with_value_at(problem, steps, number) for number in numbers]
    return solve_each(variations, executor, on_progress, stop, **options)


def evenly_spaced(first: float, last: float, count: int) -> list[float]:
    if not 2 <= count <= 1000:
        raise InputError("A sweep takes from 2 to 1,000 values.")
    return [float(f"{first + (last - first) * at / (count - 1):.10g}") for at in range(count)]


def _gain(base: Layout, trial: Trial) -> float | None:
    if base.objective is None or trial.objective is None:
        return None
    sign = 1 if trial.problem.maximises else -1
    return round(sign * (trial.objective - base.objective), 9) + 0


def _trial(problem: Problem, stop: threading.Event | None, options: dict[str, Any]) -> Trial:
    try:
        return Trial(problem, solve(problem, stop=stop, **options))
    except LayoutStudioError as error:
        return Trial(problem, failure=str(error))
