"""The paper's heuristic: every feasible partition into blocks, each ordered by Algorithm A.

A step is one complete partition, or one dead end on the way to it.
"""

import math

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.paper.enumeration import Enumeration
from layout_studio.kinds.line.methods.paper.partitions import Partition, advance
from layout_studio.kinds.line.methods.paper.row import Line, Row, algorithm_a, fill_row, lay_out
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.compiled import kernel
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run) -> None:
    scan_partitions(Enumeration(Instance.for_run(problem, run), run))


def scan_partitions(search: Enumeration, enough: float = math.inf) -> None:
    """Offer the best layouts. Returns early once it has taken `enough` steps and has a layout."""
    instance, run, partition = search.instance, search.run, search.empty_partition()
    arrays = search.line, partition, search.row
    instance.prove(run, instance.least_cost)
    centers, more = np.zeros(len(instance)), True
    while more and (enough > 0 or search.best == math.inf):
        allowed = search.next_slice(len(instance) ** 2 + 50 * len(partition.room))
        steps, cost, more = _scan(*arrays, search.cutoff, allowed, centers)
        search.steps_left -= steps
        enough -= steps
        if cost < search.cutoff:
            search.offer(centers)
            instance.prove(run, instance.least_cost)
    if search.best == math.inf:
        raise NoLayoutError(
            "The objects cannot be shared among the free stretches so that all of them fit."
        )


@kernel
def _scan(
    line: Line, partition: Partition, row: Row, cutoff: float, steps: int, centers: Floats
) -> tuple[int, float, bool]:
    """The steps taken, the cutoff as lowered by the layout in `centers`, and whether to go on."""
    taken = 0
    while taken < steps:
        depth = partition.depth[0]
        if not advance(partition, True):
            return taken, cutoff, False
        if partition.depth[0] == len(centers):
            taken += 1
            cost = 0.0
            for block in range(len(partition.room)):
                size, outside = fill_row(line, partition, block, row)
                cost += outside + algorithm_a(line.weights, row, size)
            if cost < cutoff:  # This is rare, so the orders are found again instead of kept.
                cutoff = cost
                for block in range(len(partition.room)):
                    size, _ = fill_row(line, partition, block, row)
                    algorithm_a(line.weights, row, size)
                    lay_out(row, size, line.starts[block], centers)
        elif partition.depth[0] <= depth < len(centers):
            taken += 1
    return taken, cutoff, True
