"""Ruin and recreate: the general algorithm, which honours every feature.

Pieces go in one by one, each into the maximal free space where it adds least cost. A move takes
some out and inserts them again (Schrimpf and others), or builds the whole layout again in a
slightly different order. It is accepted if it is no worse than the layout at hand, or than the one
of some moves ago (Burke and Bykov's late acceptance). When no move gains, the search starts afresh.
A move takes time in proportion to the pieces times the free spaces of a bin.

A new rule needs a check in `spots.best_spot`, for a new place, and in `placing._may_stay`.
"""

from collections.abc import Iterator

import numpy as np

from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.rebuilding.builder import Builder
from layout_studio.kinds.boxes.methods.rebuilding.spots import Style
from layout_studio.kinds.boxes.methods.rebuilding.tables import NONE
from layout_studio.kinds.boxes.methods.rebuilding.tuning import (
    FEWEST_SPACES,
    FRESH_TRIES,
    GREEDY_SPACES,
    MOST_SPACES,
)
from layout_studio.kinds.boxes.methods.rebuilding.walk import Walk
from layout_studio.kinds.boxes.problem import BoxesProblem


def first_layout(instance: Instance, incumbent: Incumbent) -> Iterator[None]:
    """Repairs the start, or builds from nothing with the largest pieces first."""
    builder = Builder(instance, _greedy_spaces(instance))
    yield from Walk(builder, incumbent, np.random.default_rng(0)).resume()


def steps(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    walk = Walk(Builder(instance, MOST_SPACES), incumbent, rng)
    if _greedy_spaces(instance) < MOST_SPACES:
        yield from walk.afresh(noise=0)  # The greedy layout again, with all of the spaces.
        walk = Walk(walk.builder, incumbent, rng)
    best = yield from walk.resume()
    while len(best.order):
        for _ in range(FRESH_TRIES):
            best = min(best, (yield from walk.afresh()), key=lambda built: built.merit)
        yield from walk.descend(best)
        best = yield from walk.afresh()


def exercise() -> None:
    problem = BoxesProblem(
        axes=("x",), containers=[{"id": "Shelf", "size": (3,)}], items=[{"id": "Box", "size": (1,)}]
    )
    builder, piece = Builder(Instance.of(problem), FEWEST_SPACES), np.arange(1)
    style = Style(np.ones(1), np.zeros((1, 1)), np.zeros(1), np.full(1, NONE))
    list(builder.build(builder.arrangement_of([]), piece[:0], piece, style))


def _greedy_spaces(instance: Instance) -> int:
    effort = (1 + instance.free.sum()) * max(1, instance.problem.dimensions - 2)
    return int(np.clip(GREEDY_SPACES / effort, FEWEST_SPACES, MOST_SPACES))
