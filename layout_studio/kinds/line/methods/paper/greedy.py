"""The paper's heuristic: every feasible partition into blocks, each ordered by Algorithm A.

A step is one complete partition, or one dead end on the way to it.
"""

import math

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.claims import prove
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.paper.effort import Effort
from layout_studio.kinds.line.methods.paper.partitions import NO_PARTITION, Blocks, Walk, advance
from layout_studio.kinds.line.methods.paper.row import algorithm_a, cost_in_order, lay_out, row_of
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.compiled import allocating_kernel
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run) -> None:
    instance = Instance.of(problem, run.locked)
    scan_partitions(Blocks.of(instance), Effort(instance, run))


def scan_partitions(blocks: Blocks, effort: Effort, enough: float = math.inf) -> None:
    """Offer the best layouts. Returns early once it has taken `enough` steps and has a layout."""
    instance, run = effort.instance, effort.run
    prove(instance, run, instance.least_cost)
    walk, centers = Walk.over(blocks), np.zeros(len(instance))
    if len(instance) == 0:
        effort.offer(centers)
        return
    more = True
    while more and (enough > 0 or effort.cutoff == math.inf):
        allowed = effort.allowance(len(instance) ** 2 + 50 * len(walk.room))
        steps, improved, more = _scan(blocks, walk, effort.cutoff, allowed, centers)
        effort.spend(steps)
        enough -= steps
        if improved:
            effort.offer(centers)
            prove(instance, run, instance.least_cost)
    if effort.cutoff == math.inf:
        raise NoLayoutError(NO_PARTITION)


@allocating_kernel
def _scan(
    blocks: Blocks, walk: Walk, cutoff: float, steps: int, centers: Floats
) -> tuple[int, bool, bool]:
    """The steps taken, whether `centers` now beat the cutoff, and whether partitions remain."""
    taken, improved = 0, False
    while taken < steps:
        depth = walk.depth[0]
        if not advance(blocks, walk, True):
            return taken, improved, False
        if walk.depth[0] == len(centers):
            taken += 1
            trial = np.zeros(len(centers))
            cost = _arrange(blocks, walk, trial)
            if cost < cutoff:
                cutoff, improved = cost, True
                for item in range(len(centers)):
                    centers[item] = trial[item]
        elif walk.depth[0] <= depth < len(centers):
            taken += 1
    return taken, improved, True


@allocating_kernel
def _arrange(blocks: Blocks, walk: Walk, centers: Floats) -> float:
    cost = 0.0
    for block in range(len(walk.room)):
        row = row_of(blocks, walk, block)
        order = algorithm_a(row)
        cost += row.outside + cost_in_order(row, order)
        lay_out(blocks, block, row, order, centers)
    return cost
