"""The `search` method: a first layout at once, then an algorithm on every thread.

The specialists are listed in `algorithms`. Where none suits, or all have ended, `rebuilding` runs.
Nothing that has kernels is imported until the first layout has been offered.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from layout_studio.kinds.boxes.methods import first_layout
from layout_studio.kinds.boxes.methods.bounds import quick_bound
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance, pieces_of
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run

if TYPE_CHECKING:
    from layout_studio.kinds.boxes.methods.search.algorithms import Algorithm

Steps = Callable[[Instance, Incumbent, np.random.Generator], Iterator[None]]

PATIENCE = 1500  # Steps without a better layout, after which an unlimited search ends.
FEW_PIECES = 40  # Up to so many, `rebuilding` takes turns with a specialised algorithm.
STEPS_PER_TURN = 4  # Of the specialist, for one of `rebuilding`.
GREEDY_STEPS = 40  # What the greedy layout may take where the first one is likely to be better.
# Scoring a large layout takes much longer than a step, so offers are spaced out.
REST_PER_OFFER = 15  # The search goes on for so many times as long as an offer took,
PIECES_PER_STEP = 20  # or where steps are counted, for one step for so many pieces.


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.for_run(problem, run)
    run.prove(quick_bound(instance))
    improve(instance, run, threads=run.options.threads)


def improve(
    instance: Instance, run: Run, *, threads: int, until: Callable[[], bool] = lambda: False
) -> None:
    """Offer a first layout, then better ones until the run is over, `until()`, or out of steps."""
    first_layout.offer_first_layout(instance, run)
    if run.over:
        return
    suited = specialists(instance, run)
    # A specialist in density soon beats the greedy layout, and should not wait for its kernels.
    dense = suited and first_layout.only_density_matters(instance) and not instance.gaps
    if not dense or run.objective is None or instance.free.sum() <= FEW_PIECES:
        _offer_greedy_layout(instance, run, until)
    if run.over or until():
        return
    incumbent = Incumbent(instance, run)
    stages: list[Steps] = [one.steps for one in suited]
    if not stages and first_layout.suits(instance):
        stages = [first_layout.steps]
    searches = [_steps(stages, instance, incumbent, run.rng(number)) for number in range(threads)]
    side_by_side(run, [partial(_follow, steps, incumbent, run, until) for steps in searches])
    incumbent.offer()


def _offer_greedy_layout(instance: Instance, run: Run, until: Callable[[], bool]) -> None:
    """The greedy layout of `rebuilding` heeds every cost, and may succeed where the first fails."""
    from layout_studio.kinds.boxes.methods import rebuilding

    incumbent, start = Incumbent(instance, run), run.options.start
    incumbent.pieces = pieces_of(instance.problem, start) if start else []
    needless = run.objective is not None and first_layout.suits(instance)
    greedy = rebuilding.first_layout(instance, incumbent)
    for _ in itertools.islice(greedy, GREEDY_STEPS if needless else None):
        if run.over or until():
            break
    incumbent.offer()


def specialists(instance: Instance, run: Run) -> list["Algorithm"]:
    """Those that honour and suit the instance. This loads Numba, which counts as compiling."""
    run.clock.pause()
    try:
        from layout_studio.kinds.boxes.methods.search.algorithms import ALGORITHMS
    finally:
        run.clock.resume()
    return [one for one in ALGORITHMS if instance.uses_only(one.HONOURS) and one.suits(instance)]


def _steps(
    stages: list[Steps], instance: Instance, incumbent: Incumbent, rng: np.random.Generator
) -> Iterator[None]:
    """On a small problem `rebuilding` takes turns, as it can reach layouts that no stage can."""
    from layout_studio.kinds.boxes.methods import rebuilding

    general = rebuilding.steps(instance, incumbent, rng)
    few = instance.free.sum() <= FEW_PIECES
    for stage in stages:
        for step, _ in enumerate(stage(instance, incumbent, rng), 1):
            yield
            if few and step % STEPS_PER_TURN == 0:
                yield from itertools.islice(general, 1)
    yield from general


def _follow(
    steps: Iterator[None], incumbent: Incumbent, run: Run, until: Callable[[], bool]
) -> None:
    counted = run.options.steps is not None
    unlimited = not counted and math.isinf(run.options.time_limit)
    cost, improved_at, due = incumbent.cost, 0, 0.0
    for step, _ in enumerate(itertools.islice(steps, run.options.steps)):
        if incumbent.cost < cost:
            cost, improved_at = incumbent.cost, step
        if run.over or until() or (unlimited and step - improved_at > PATIENCE):
            return
        now = step if counted else run.clock.elapsed
        if (run.objective is None or now >= due) and incumbent.offer():
            seconds = REST_PER_OFFER * (run.clock.elapsed - now)
            due = now + (len(incumbent.pieces) // PIECES_PER_STEP if counted else seconds)
