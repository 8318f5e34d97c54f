"""The paper's exact method: for every feasible partition, a branch and bound in each block.

A short run of the greedy method gives the first layout. Partitions whose bound is no better than
the best layout are skipped, and each block need only beat what the other blocks leave over.
A step is one node, of the search over partitions or within a block.
"""

import numpy as np

from layout_studio.kinds.line.methods.claims import prove
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.paper import MOST_FOR_TRIPLES
from layout_studio.kinds.line.methods.paper.bounds import Bound, next_promising
from layout_studio.kinds.line.methods.paper.enumeration import Enumeration
from layout_studio.kinds.line.methods.paper.greedy import scan_partitions
from layout_studio.kinds.line.methods.paper.partitions import Partition
from layout_studio.kinds.line.methods.paper.row import lay_out
from layout_studio.kinds.line.methods.paper.tree import Tree
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.run import Run


def solve(problem: LineProblem, run: Run, bound: Bound = Bound.BOTH_SIDES) -> None:
    instance = Instance.for_run(problem, run)
    search, n = Enumeration(instance, run), len(instance)
    scan_partitions(search, enough=1)
    partition = search.empty_partition()
    arrays = search.blocks, search.weights, partition, search.row, bound.value
    run.checkpoint()
    _, least = next_promising(*arrays, np.nan, search.cutoff, 0)
    prove(instance, run, instance.fixed_cost + least)
    work = n * n * (len(partition.room) + min(n, MOST_FOR_TRIPLES) // 6)
    while partition.depth[0] >= 0:
        steps, least = next_promising(*arrays, least, search.cutoff, search.next_slice(work))
        search.steps_left -= steps
        if partition.depth[0] == n and least < search.cutoff:
            _solve_partition(search, partition, bound)
    prove(instance, run, search.best)


def _solve_partition(search: Enumeration, partition: Partition, bound: Bound) -> None:
    trees = [Tree(search, partition, block, bound) for block in range(len(partition.room))]
    floor = sum(tree.outside + tree.floor for tree in trees)
    if len(trees) == 1:  # There is no other partition.
        prove(search.instance, search.run, search.instance.fixed_cost + floor)
    for tree in sorted(trees, key=lambda tree: tree.size):
        floor -= tree.floor
        while tree.level >= 0:
            tree.explore(search.cutoff - floor)
            if sum(each.outside + each.cost for each in trees) < search.cutoff:
                centers = np.zeros(len(partition.home))
                for each, start in zip(trees, search.blocks.starts, strict=True):
                    lay_out(each.row, each.size, start, centers)
                search.offer(centers)
        floor += tree.cost
        if floor >= search.cutoff:
            return
