"""Ruin and recreate: the algorithm that suits every problem, and supplies the first layout."""

from collections.abc import Iterator

import numpy as np

from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.rebuilding.builder import Builder
from layout_studio.kinds.boxes.methods.rebuilding.walk import Walk

FRESH_TRIES = 8
MOST_SPACES = 2000  # Per bin.
FIRST_SPACES = 1e6  # Over pieces and axes less two: the first layout must come at once.


def first_layout(instance: Instance, incumbent: Incumbent) -> Iterator[None]:
    """Repairs the start, or builds from nothing with the largest pieces first."""
    builder = Builder(instance, _first_spaces(instance))
    yield from Walk(builder, incumbent, np.random.default_rng(0)).resume()


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    walk = Walk(Builder(instance, MOST_SPACES), incumbent, rng)
    if _first_spaces(instance) < MOST_SPACES:
        yield from walk.afresh(noise=0)  # The first layout again, without the hurry.
        walk = Walk(walk.builder, incumbent, rng)
    best = yield from walk.resume()
    while len(best.order):
        for _ in range(FRESH_TRIES):
            best = min(best, (yield from walk.afresh()), key=lambda built: built.merit)
        yield from walk.descend(best)
        best = yield from walk.afresh()


def _first_spaces(instance: Instance) -> int:
    effort = (1 + instance.free.sum()) * max(1, instance.problem.dimensions - 2)
    return int(np.clip(FIRST_SPACES / effort, 250, MOST_SPACES))
