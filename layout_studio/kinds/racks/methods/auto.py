"""The best partitions first where the target's height turns on them, and then search."""

from itertools import islice

from layout_studio.kinds.racks.methods.bound import best_partitions
from layout_studio.kinds.racks.methods.partitions import opening
from layout_studio.kinds.racks.methods.positioning import optimise
from layout_studio.kinds.racks.methods.search import improve
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.run import Run

MOST_ITEMS_FOR_PARTITIONS = 14
PARTITIONS_TRIED = 20


def solve(problem: RacksProblem, run: Run) -> None:
    instance = opening(problem, run)
    few = len(instance) <= MOST_ITEMS_FOR_PARTITIONS
    if few and problem.goal == "balance" and problem.target[2] is not None:
        rng = run.rng()
        for _, racks in islice(best_partitions(instance, run), PARTITIONS_TRIED):
            run.checkpoint()
            optimise(instance, racks, run, rng, attempts=3)
    improve(instance, run)
