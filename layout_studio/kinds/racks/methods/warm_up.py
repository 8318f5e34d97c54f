"""Tiny calls that compile every racks kernel."""

import math

import numpy as np

from layout_studio.core.score import Figure, Score
from layout_studio.kinds.racks.methods.discs.energy import Balance, discs_of, least_apart, settle
from layout_studio.kinds.racks.methods.discs.hopping import hop, insert
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.kinds.racks.problem import Cylinder, Item, RacksProblem
from layout_studio.solving.run import Options, Run


def _positions() -> None:
    item = Item(id="A", shape=Cylinder(radius=0.1, height=0.1), mass=1)
    problem = RacksProblem.blank().replace(items=[item])
    run = Run(problem, lambda _: Score(Figure("offset", "Offset", 0)), Options())
    Positioner(Instance(problem), run).optimise(np.zeros(1, np.int64), run.rng())


def _discs() -> None:
    radii, state = np.ones(1), np.ones(3)
    discs = discs_of(radii, Balance(radii, 0.0, 0.0, math.inf))
    hop(discs, state, state.copy(), state.copy(), 1.0, 1.0, 1, 0)
    settle(discs, state, 1.0, math.inf, 1)
    insert(radii, state, 0, 0)
    least_apart(radii, state)


EXERCISES = _positions, _discs
