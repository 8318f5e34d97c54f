"""The `search` method: local search over sequences of the items and anchors.

In a given order the cost is linear in the positions, so a sequence is quick to place and to price.

1. Best fit gives a first layout without any kernel (packing.py).
2. Each thread then searches on its own. A plain row is only a matter of order, and goes to a
   memetic algorithm (evolution.py), in which a child costs O(n²). Any other line goes to simulated
   annealing and parallel tempering (annealer.py), in which a move costs O(n).

Both are generators that yield after each step: one call of a kernel, a few milliseconds of work.
"""

import itertools
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.methods.search import evolution
from layout_studio.kinds.line.methods.search.annealer import Annealer
from layout_studio.kinds.line.methods.search.ordering import descend
from layout_studio.kinds.line.methods.search.packing import offer_first_layout
from layout_studio.kinds.line.methods.search.sequence import Encoding, Items
from layout_studio.kinds.line.methods.search.tuning import PATIENCE
from layout_studio.kinds.line.methods.search.worker import Worker
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run) -> None:
    improve(Instance.for_run(problem, run), run, run.options.threads)


def improve(
    instance: Instance, run: Run, threads: int, until: Callable[[], bool] = lambda: False
) -> None:
    """Offer a first layout, then better ones until the run is over, `until()`, or out of steps."""
    encoding = Encoding.of(instance, run.checkpoint)
    placements = run.options.start.placements if run.options.start else ()
    known = {one.item: one.center[0] for one in placements}
    centers = np.array([known.get(name, math.nan) for name in instance.names])
    if run.objective is None:
        offer_first_layout(instance, encoding, np.argsort(centers, kind="stable"), run)
    run.checkpoint()
    start = _first_sequence(instance, encoding, centers)
    workers = [Worker(instance, encoding, run, number) for number in range(threads)]
    workers[0].offer(start)
    run.checkpoint()
    side_by_side(run, [partial(_work, worker, start, until) for worker in workers])


def _first_sequence(instance: Instance, encoding: Encoding, centers: Floats) -> Ints:
    """Items whose centre is NaN take their place from a good order for a line without anchors."""
    if np.isnan(centers).any():
        n, order = len(instance), np.arange(len(instance))
        items = Items(encoding.items.lengths, Matrix.of(instance.links.among(n)))
        descend(items, order, np.empty(n), order.copy())
        centers = np.where(np.isnan(centers), encoding.spread(order), centers)
    return encoding.sequence_at(centers)


def _work(worker: Worker, start: Ints, until: Callable[[], bool]) -> None:
    run, n = worker.run, len(worker.instance)
    plain = worker.instance.features <= evolution.HONOURS and not worker.encoding.gaps.uneven
    steps = evolution.evolve(worker, start) if plain else Annealer(worker, start).steps()
    unlimited = run.options.steps is None and math.isinf(run.options.time_limit)
    offer_every = 1 + min(n // 10, 50)  # Scoring a layout takes longer than a step.
    for step, _ in enumerate(itertools.islice(steps, run.options.steps)):
        worker.idle_steps += 1
        if run.over or until() or (unlimited and worker.idle_steps > PATIENCE * n):
            break
        if step % offer_every == 0 or run.objective is None:
            worker.flush()
    worker.flush()
