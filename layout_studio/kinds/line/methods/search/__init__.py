"""The `search` method: independent searches on all threads.

A bare row is only a matter of order, and goes to evolution.py. Zones, locks or uneven gaps go to
annealer.py. Both are generators that yield after each step: one call of a kernel, a few
milliseconds of work.
"""

import itertools
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.methods.search.annealer import Annealer
from layout_studio.kinds.line.methods.search.evolution import evolve
from layout_studio.kinds.line.methods.search.ordering import descend
from layout_studio.kinds.line.methods.search.record import Record
from layout_studio.kinds.line.methods.search.sequence import Track, sequence_at, spread, track_of
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run

PATIENCE = 40  # Steps per item without a better layout, after which an unlimited search ends.


def solve(problem: LineProblem, run: Run) -> None:
    improve(Instance.of(problem, run.locked), run, threads=run.options.threads)


def improve(
    instance: Instance, run: Run, *, threads: int, until: Callable[[], bool] = lambda: False
) -> None:
    """Offer a first layout, then better ones until the run is over, `until()`, or out of steps."""
    if not len(instance):
        run.offer(instance.placements(np.empty(0)))
        return
    track = track_of(instance, run.checkpoint)
    start = _first_sequence(instance, track, run)
    records = [Record(instance, track, run) for _ in range(threads)]
    records[0].offer(start)
    run.checkpoint()
    side_by_side(run, [partial(_work, one, start, k, until) for k, one in enumerate(records)])


def _start_centers(instance: Instance, run: Run) -> Floats:
    """NaN for the items that the start lacks."""
    placements = run.options.start.placements if run.options.start else ()
    known = {one.item: one.center[0] for one in placements}
    return np.array([known.get(name, math.nan) for name in instance.names], dtype=np.float64)


def _first_sequence(instance: Instance, track: Track, run: Run) -> Ints:
    n, centers = len(instance), _start_centers(instance, run)
    if np.isnan(centers).any():
        order = np.arange(n, dtype=np.int64)
        descend(track.lengths, Matrix.of(instance.links.among(n)), order)
        centers = np.where(np.isnan(centers), spread(track, order), centers)
    return sequence_at(track, centers)


def _work(record: Record, start: Ints, number: int, until: Callable[[], bool]) -> None:
    """One thread's search."""
    run, track, n = record.run, record.track, len(record.instance)
    rng = run.rng(number)
    bare = len(track.blocks) == 1 and not track.uneven
    steps = evolve(record, start, rng) if bare else Annealer(record, start, rng).steps()
    unlimited = run.options.steps is None and math.isinf(run.options.time_limit)
    offer_every = 1 + min(n // 10, 50)  # Scoring a layout takes longer than a step.
    for step, _ in enumerate(itertools.islice(steps, run.options.steps)):
        record.idle += 1
        if run.over or until() or (unlimited and record.idle > PATIENCE * n):
            break
        if step % offer_every == 0 or run.objective is None:
            record.flush()
    record.flush()
