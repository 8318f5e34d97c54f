"""The paper's exact method: for every feasible partition, a branch and bound in each block.

A short run of the greedy method gives the first layout. Partitions whose bound is no better than
the best layout are skipped, and each block need only beat what the other blocks leave over.
A step is one node, of the search over partitions or within a block.
"""

import numpy as np

from layout_studio.kinds.line.methods.claims import prove
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.paper.bounds import MOST_FOR_TRIPLES, Bound, partition_bound
from layout_studio.kinds.line.methods.paper.effort import Effort
from layout_studio.kinds.line.methods.paper.greedy import scan_partitions
from layout_studio.kinds.line.methods.paper.partitions import Blocks, Walk, advance
from layout_studio.kinds.line.methods.paper.row import Row, lay_out, row_of
from layout_studio.kinds.line.methods.paper.tree import TABLE_SIZE, Tree, explore, plant
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.compiled import allocating_kernel
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run, bound: Bound = Bound.BOTH_SIDES) -> None:
    instance = Instance.of(problem, run.locked)
    blocks, effort, n = Blocks.of(instance), Effort(instance, run), len(instance)
    scan_partitions(blocks, effort, enough=1)
    walk = Walk.over(blocks)
    run.checkpoint()
    prove(instance, run, instance.fixed_cost + partition_bound(blocks, walk, bound.value))
    work = n * n * (len(walk.room) + min(n, MOST_FOR_TRIPLES) // 6)
    more, deeper = True, True
    while more:
        allowed = effort.allowance(work)
        steps, more, deeper = _seek(blocks, walk, deeper, effort.cutoff, bound.value, allowed)
        effort.spend(steps)
        if more and deeper and walk.depth[0] == n:
            _solve_partition(blocks, walk, bound.value, effort)
    prove(instance, run, effort.best)


@allocating_kernel
def _seek(
    blocks: Blocks, walk: Walk, deeper: bool, cutoff: float, way: int, steps: int
) -> tuple[int, bool, bool]:
    """Walk on to a complete partition that may beat the cutoff, or until the steps run out.

    Returns the steps taken, whether the walk goes on, and whether its present node is promising.
    """
    for taken in range(1, steps + 1):
        if not advance(blocks, walk, deeper):
            return taken, False, False
        deeper = partition_bound(blocks, walk, way) < cutoff
        if deeper and walk.depth[0] == len(walk.home):
            return taken, True, True
    return steps, True, deeper


def _solve_partition(blocks: Blocks, walk: Walk, way: int, effort: Effort) -> None:
    count, rows, trees = len(walk.room), [], []
    for block in range(count):
        effort.run.checkpoint()
        rows.append(row_of(blocks, walk, block))
        trees.append(plant(rows[-1], way, TABLE_SIZE // count))
    outside = sum(row.outside for row in rows)
    floor = outside + sum(tree.floor for tree in trees)
    if len(rows) == 1:  # There is no other partition.
        prove(effort.instance, effort.run, effort.instance.fixed_cost + floor)
    for row, tree in sorted(zip(rows, trees, strict=True), key=lambda pair: len(pair[0].members)):
        floor -= tree.floor
        while tree.level[0] >= 0:
            allowed = effort.allowance(len(row.lengths) ** 2)
            effort.spend(explore(row, tree, effort.cutoff - floor, way, allowed))
            if outside + sum(each.cost[0] for each in trees) < effort.cutoff:
                _offer(blocks, rows, trees, effort)
        floor += tree.cost[0]
        if floor >= effort.cutoff:
            return


def _offer(blocks: Blocks, rows: list[Row], trees: list[Tree], effort: Effort) -> None:
    centers = np.zeros(len(blocks.items))
    for block, (row, tree) in enumerate(zip(rows, trees, strict=True)):
        lay_out(blocks, block, row, tree.best, centers)
    effort.offer(centers)
