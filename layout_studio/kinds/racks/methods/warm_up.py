"""Tiny solves that compile every racks kernel."""

from contextlib import suppress
from functools import partial

from layout_studio.core.score import Figure, Score
from layout_studio.kinds.racks.methods import search
from layout_studio.kinds.racks.problem import Item, RacksProblem
from layout_studio.kinds.racks.problem.bodies import Cylinder
from layout_studio.solving.run import Options, Run, Stopped


def _solve(goal: str) -> None:
    """The last disc is small enough to be put into a vacancy."""
    discs = [Cylinder(radius=radius, height=1) for radius in (0.3, 0.2, 0.01)]
    items = [Item(id=str(at), shape=disc, mass=1) for at, disc in enumerate(discs)]
    problem = RacksProblem.blank().replace(goal=goal, items=items)
    never_optimal = Score(Figure("objective", "Objective", 9))
    with suppress(Stopped):
        search.solve(problem, Run(problem, lambda *_, **__: never_optimal, Options(steps=1)))


EXERCISES = partial(_solve, "balance"), partial(_solve, "smallest")
