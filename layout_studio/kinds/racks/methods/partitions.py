"""The scheme of Grebennik, Romanova, Urniaieva and Shekhovtsov: partitions, then positions.

Partitions are taken best bound first, and the objects of each are positioned by local optimisation.
Every layout found rules out the partitions whose bound is no better. A failure to position proves
nothing, so those that are left are tried again with more attempts. A step is one attempt.
"""

from itertools import islice

from layout_studio.kinds.racks.methods.bound import best_partitions
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.kinds.racks.methods.start import prepare
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.run import Run

ATTEMPTS_BY_ROUND = (1, 4, 16, 64, 256)


def solve(problem: RacksProblem, run: Run) -> None:
    instance = prepare(problem, run)
    positioner, rng = Positioner(instance, run), run.rng()
    attempts = (
        racks
        for count in ATTEMPTS_BY_ROUND
        for _, racks in best_partitions(instance, run)
        for _ in range(count)
    )
    for racks in islice(attempts, run.options.steps):
        positioner.optimise(racks, rng)
