"""The bridge to constraint programs, solved by OR-Tools' CP-SAT. Models always minimise."""

import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass

from ortools.sat.python import cp_model

from layout_studio.solving.run import Run

Values = Callable[[cp_model.LinearExprT], int]

# Each worker has its own strategy. Given few, CP-SAT leaves out those that prove layouts best.
_PROVERS = "no_lp", "default_lp", "core", "quick_restart_no_lp", "max_lp"
STEPS_PER_WORK_UNIT = 10_000  # CP-SAT's unit of work is about a second.
_POLL_SECONDS = 0.02
_REST_PER_REPORT = 10  # Solutions may come much faster than they can be scored.


@dataclass(frozen=True)
class Outcome:
    """`finished` says that the search was complete: with no solution, that there is none."""

    finished: bool
    found: bool


def provers(run: Run) -> dict[str, object]:
    """Parameters that put all workers on the proof, unless there are enough for CP-SAT's mix."""
    workers = run.options.threads
    if not 1 < workers <= len(_PROVERS):
        return {}
    return {"subsolvers": list(_PROVERS[:workers]), "num_full_subsolvers": workers}


def solve_model(
    model: cp_model.CpModel,
    run: Run,
    *,
    on_solution: Callable[[Values], object],
    on_bound: Callable[[float], object] = lambda _: None,
    seconds: float = math.inf,
    **parameters: object,
) -> Outcome:
    """Solve until done or until the run is over. A run's `steps` take the place of `seconds`.

    `on_solution` may miss solutions that come in quick succession, but never the last.
    """
    run.checkpoint()
    solver = _solver_for(run, seconds)
    for name, value in parameters.items():
        if isinstance(value, list):
            getattr(solver.parameters, name).extend(value)
        else:
            setattr(solver.parameters, name, value)
    listener = _Listener(on_solution, on_bound, may_skip=run.options.steps is None)
    solver.best_bound_callback = listener.on_bound
    with ThreadPoolExecutor(1) as executor:
        search = executor.submit(solver.solve, model, listener)
        try:
            while not (search.done() or run.over or listener.error):
                wait([search], _POLL_SECONDS)
        finally:
            while not search.done():  # A stop that is sent before the search starts is lost.
                solver.stop_search()
                wait([search], _POLL_SECONDS)
    status = search.result()
    if listener.error:
        raise listener.error
    if status == cp_model.MODEL_INVALID:
        raise ValueError(f"CP-SAT refused the model: {solver.solution_info()}")
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    if found:
        on_solution(solver.value)
        on_bound(solver.best_objective_bound)
    return Outcome(status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), found)


def _solver_for(run: Run, seconds: float) -> cp_model.CpSolver:
    solver, options = cp_model.CpSolver(), run.options
    parameters = solver.parameters
    parameters.random_seed = options.seed % 2**31
    parameters.catch_sigint_signal = False  # Ctrl+C is the caller's.
    parameters.num_workers = options.threads
    if options.steps is None:
        parameters.max_time_in_seconds = max(seconds, 0)
    else:
        parameters.max_deterministic_time = 1 + options.steps / STEPS_PER_WORK_UNIT
    return solver


class _Listener(cp_model.CpSolverSolutionCallback):
    """Keeps an error for the caller's thread, since in one of CP-SAT's it ends the process."""

    def __init__(
        self,
        on_solution: Callable[[Values], object],
        on_bound: Callable[[float], object],
        *,
        may_skip: bool,
    ) -> None:
        super().__init__()
        self._on_solution, self._on_bound = on_solution, on_bound
        self._may_skip, self._due = may_skip, -math.inf
        self.error: Exception | None = None

    def on_solution_callback(self) -> None:
        if (now := time.perf_counter()) >= self._due or not self._may_skip:
            self._guarded(lambda: self._on_solution(self.value))
            self._due = now + _REST_PER_REPORT * (time.perf_counter() - now)

    def on_bound(self, bound: float) -> None:
        self._guarded(lambda: self._on_bound(bound))

    def _guarded(self, call: Callable[[], object]) -> None:
        try:
            call()
        except Exception as error:
            self.error = error
