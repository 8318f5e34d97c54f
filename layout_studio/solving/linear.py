"""The bridge to linear and mixed-integer programs: PuLP models, solved by HiGHS.

PuLP 3 and 4 report results differently, and PuLP 3 calls an interrupted run optimal, so every
result is read from HiGHS itself. Models always minimise and have no constant in their objective,
which is where the two versions agree.
"""

import math
import queue
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any, TypeAlias

import highspy
import pulp

from layout_studio.solving.highs import one_thread
from layout_studio.solving.parallel import thread_pool
from layout_studio.solving.run import Run, Stopped

Model: TypeAlias = Any
Variable: TypeAlias = Any
Expression: TypeAlias = Any
Values = Callable[[Variable], float]

_GRACE_SECONDS = 0.1  # How long HiGHS gets to return once the run is over.
_Event = highspy.cb.HighsCallbackType
_INTERRUPTS = [
    _Event.kCallbackSimplexInterrupt,
    _Event.kCallbackIpmInterrupt,
    _Event.kCallbackMipInterrupt,
]


class Ending(Enum):
    OPTIMAL = auto()
    INFEASIBLE = auto()
    STOPPED = auto()


@dataclass(frozen=True)
class Outcome:
    """`values` reads the best solution, if there is one; `bound` is -inf if none is known."""

    ending: Ending
    values: Values | None
    bound: float


def new_model(name: str) -> Model:
    return pulp.LpProblem(name, pulp.LpMinimize)


def weighted_sum(terms: Iterable[tuple[Variable, float]]) -> Expression:
    """The sum of coefficient times variable, for distinct variables; much quicker than lpSum."""
    build = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)
    return build(list(terms))


def model_unit(largest: float) -> float:
    """A unit in which `largest` is about 100, since the tolerances of HiGHS are absolute.

    It is a power of two, so dividing by it loses nothing.
    """
    return math.ldexp(1.0, math.frexp(largest)[1] - 7)


def state_objective(model: Model, name: str, cost: Expression) -> None:
    """Set the objective of a model that is to be written to a file.

    Readers disagree about constants, so a variable that is fixed at 1 carries it.
    """
    one = model.add_variable("constant", 0, 1)
    model += one == 1, "constant_is_one"
    model += weighted_sum([*cost.items(), (one, cost.constant)]), name


def node_limit(run: Run) -> dict[str, Any]:
    """The option of HiGHS that makes the run's `steps` count nodes."""
    return {"mip_max_nodes": min(run.options.steps, 2**31 - 1)} if run.options.steps else {}


def solve_model(
    model: Model,
    run: Run,
    *,
    on_solution: Callable[[Values], object] | None = None,
    on_bound: Callable[[float], object] | None = None,
    seconds: float = math.inf,
    **highs_options: object,
) -> Outcome:
    """Solve until done, for `seconds` or until the run is over, reporting solutions and bounds.

    A run's `steps` take the place of `seconds`. The listeners are called on this thread, and may
    solve other models. Raises Stopped if the run is over and HiGHS does not return at once.
    """
    columns = {variable.name: index for index, variable in enumerate(model.variables())}
    best_bound, thread = -math.inf, _HighsThread(run)

    def reader(solution: Sequence[float]) -> Values:
        return lambda variable: solution[columns[variable.name]] if variable.name in columns else 0

    def listen(event: int, _message: str, state: Any, reply: Any, _data: object) -> None:
        nonlocal best_bound
        if event == _Event.kCallbackMipImprovingSolution:
            if on_solution:
                thread.hand_over(partial(on_solution, reader(list(state.mip_solution))))
            return
        rising = event == _Event.kCallbackMipInterrupt and state.mip_dual_bound > best_bound
        if rising and on_bound and math.isfinite(state.mip_dual_bound):
            best_bound = state.mip_dual_bound
            thread.hand_over(partial(on_bound, best_bound))
        reply.user_interrupt = thread.abandoned or run.over

    run.checkpoint()
    limit = run.remaining if run.options.steps else min(seconds, run.remaining)
    options = {
        "msg": False,
        "gapRel": 0,
        "gapAbs": 1e-8,
        "timeLimit": limit if math.isfinite(limit) else None,
        "callbackTuple": (listen, None),
        "callbacksToActivate": [*_INTERRUPTS, _Event.kCallbackMipImprovingSolution],
        "random_seed": run.options.seed % 2**31,
    }
    thread.complete(partial(_solve, model, options | highs_options))
    highs = model.solverModel
    status, info = highs.getModelStatus(), highs.getInfo()
    feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
    values = reader(list(highs.getSolution().col_value)) if feasible else None
    if status == highspy.HighsModelStatus.kOptimal:
        return Outcome(Ending.OPTIMAL, values, info.objective_function_value)
    # Every variable of our models is bounded, so "unbounded or infeasible" means infeasible.
    if status in (
        highspy.HighsModelStatus.kInfeasible,
        highspy.HighsModelStatus.kUnboundedOrInfeasible,
    ):
        return Outcome(Ending.INFEASIBLE, None, math.inf)
    return Outcome(Ending.STOPPED, values, best_bound)


class _HighsThread:
    """HiGHS can ignore a stop for seconds, so it gets a thread that can be left to end by itself.

    It waits while the caller runs each listener. So runs repeat exactly, and a listener that uses
    HiGHS does not do so inside one of its callbacks.
    """

    def __init__(self, run: Run) -> None:
        self.abandoned = False
        self._run = run
        self._calls: queue.SimpleQueue[Callable[[], object] | None] = queue.SimpleQueue()
        self._handled = threading.Semaphore(0)

    def hand_over(self, call: Callable[[], object]) -> None:
        """For the thread of HiGHS: have the caller's thread make this call."""
        if not self.abandoned:
            self._calls.put(call)
            self._handled.acquire()

    def complete(self, job: Callable[[], None]) -> None:
        executor = thread_pool(1)
        future = executor.submit(job)
        future.add_done_callback(lambda _: self._calls.put(None))
        try:
            while call := self._next_call():
                call()
                self._handled.release()
            future.result()
        finally:
            self.abandoned = True
            self._handled.release()
            # After a listener has raised, HiGHS is interrupted at its next look.
            executor.shutdown(wait=future.done())

    def _next_call(self) -> Callable[[], object] | None:
        """None once the job has ended."""
        while True:
            over = self._run.over
            try:
                return self._calls.get(timeout=_GRACE_SECONDS)
            except queue.Empty:
                if over:
                    raise Stopped from None


def _solve(model: Model, options: dict[str, object]) -> None:
    try:
        model.solve(pulp.HiGHS(**one_thread() | options))
    except KeyError as error:  # PuLP 3 has no status for a run that ends at its node limit.
        if error.args != (highspy.HighsModelStatus.kSolutionLimit,):
            raise
