"""Search, after trying the best partitions where a few objects must meet a target height."""

from itertools import islice

from layout_studio.kinds.racks.methods import features
from layout_studio.kinds.racks.methods.bound import best_partitions
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.kinds.racks.methods.search import improve
from layout_studio.kinds.racks.methods.start import prepare
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.run import Run

MOST_ITEMS_FOR_PARTITIONS = 14
PARTITIONS_TRIED = 20
ATTEMPTS = 3  # Random starts for each.


def solve(problem: RacksProblem, run: Run) -> None:
    instance = prepare(problem, run)
    few = len(instance) <= MOST_ITEMS_FOR_PARTITIONS and instance.features <= features.PARTITIONS
    if few and problem.goal == "balance" and problem.target[2] is not None:
        positioner, rng = Positioner(instance, run), run.rng()
        for _, racks in islice(best_partitions(instance, run), PARTITIONS_TRIED):
            for _ in range(ATTEMPTS):
                if positioner.optimise(racks, rng):
                    break
    improve(instance, run)
