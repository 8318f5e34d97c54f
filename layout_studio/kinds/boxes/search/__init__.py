"""The `search` method: a first layout at once, then an algorithm on every thread.

To add an algorithm, write a module with the two functions of `Algorithm` and list it in ALGORITHMS.
"""

import itertools
import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Protocol

import numpy as np

from layout_studio.kinds.boxes.bound import quick_bound
from layout_studio.kinds.boxes.instance import Instance
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.search import rebuilding
from layout_studio.kinds.boxes.search.record import Record
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run

PATIENCE = 1500  # Steps without a better layout, after which an unlimited search ends.


class Algorithm(Protocol):
    def suits(self, instance: Instance) -> bool:
        """Whether it honours every field that the instance uses, and does well on it."""

    def steps(
        self, instance: Instance, record: Record, dice: np.random.Generator
    ) -> Iterator[None]:
        """Search on one thread, note finds in `record`, and yield every few milliseconds."""


# Best first. Those that suit are dealt out to the threads; when one ends, the next takes over.
ALGORITHMS: tuple[Algorithm, ...] = (rebuilding,)


def solve(problem: BoxesProblem, run: Run) -> None:
    instance = Instance.of(problem, run.locked)
    run.prove(quick_bound(instance))
    improve(instance, run, threads=run.options.threads)


def improve(
    instance: Instance, run: Run, *, threads: int, until: Callable[[], bool] = lambda: False
) -> None:
    """Offer a first layout, then better ones until the run is over, `until()`, or out of steps."""
    record = Record(instance, run)
    for _ in rebuilding.first_layout(instance, record):
        if run.over or until():
            break
    record.offer()
    suited = [algorithm for algorithm in ALGORITHMS if algorithm.suits(instance)]

    def work(number: int) -> None:
        dice = run.dice(number)
        mine = suited[number % len(suited) :]
        steps = itertools.chain.from_iterable(one.steps(instance, record, dice) for one in mine)
        _follow(steps, record, run, until)

    if not (run.over or until()):
        side_by_side(run, [partial(work, number) for number in range(threads)])
        record.offer()


def _follow(steps: Iterator[None], record: Record, run: Run, until: Callable[[], bool]) -> None:
    unlimited = run.options.steps is None and math.isinf(run.options.time_limit)
    cost, improved_at, offered_at = record.cost, 0, 0
    for step, _ in enumerate(itertools.islice(steps, run.options.steps)):
        if record.cost < cost:
            cost, improved_at = record.cost, step
        if run.over or until() or (unlimited and step - improved_at > PATIENCE):
            return
        # Scoring a large layout takes much longer than a step.
        due = run.objective is None or step - offered_at > record.size // 20
        if due and record.offer():
            offered_at = step
