"""Tiny solves that between them compile every kernel of the kind."""

import contextlib
import itertools
from collections.abc import Callable
from functools import partial

from layout_studio.core.score import Figure, Score
from layout_studio.kinds.line.methods import exact, search
from layout_studio.kinds.line.methods.paper import branch_and_bound
from layout_studio.kinds.line.problem import Item, LineProblem, Link, Zone
from layout_studio.solving.run import Options, Run, Stopped


def _exercise(solve: Callable[[LineProblem, Run], None], *zones: Zone) -> None:
    """With the zone, the search must repack the objects. Without, greedy misses the optimum."""
    items = tuple(Item(id=str(at), length=length) for at, length in enumerate((3, 2, 2, 2, 3)))
    pairs = enumerate(itertools.combinations(items, 2))
    links = tuple(Link(source=a.id, target=b.id, cost=at % 4) for at, (a, b) in pairs)
    problem = LineProblem(length=13, items=items, zones=zones, links=links)
    # Judged dearer than any real layout, so that no early proof skips a kernel.
    verdict = Score(Figure("cost", "Cost", 1000), [], [])
    with contextlib.suppress(Stopped):
        solve(problem, Run(problem, lambda *_: verdict, Options(steps=50, strict=False)))


EXERCISES = (
    partial(_exercise, exact.solve, Zone(id="zone", start=6, end=7)),
    partial(_exercise, branch_and_bound.solve),
    partial(_exercise, search.solve),
)
