"""The paper's exact method: for every feasible partition, a branch and bound in each block.

A short run of the greedy method gives the first layout. Partitions whose bound is no better than
the best layout are skipped, and each block need only beat what the other blocks leave over.
A step is one node, of the search over partitions or within a block.

In a block, the first level glues an object to the left end and the second one to the right. Later
levels extend the left group. A glued object is paid for at once, and its links turn into pulls on
the rest. As an addition to the paper, a node is dropped if the same groups were reached cheaper.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix, fetch
from layout_studio.kinds.line.methods.paper import MEMO_SLOTS, MOST_FOR_TRIPLES
from layout_studio.kinds.line.methods.paper.bounds import (
    Bound,
    next_promising,
    root_bounds,
    zeta_2,
    zeta_3_share,
)
from layout_studio.kinds.line.methods.paper.enumeration import Enumeration
from layout_studio.kinds.line.methods.paper.greedy import scan_partitions
from layout_studio.kinds.line.methods.paper.partitions import Partition
from layout_studio.kinds.line.methods.paper.row import Line, Row, algorithm_a, fill_row, lay_out
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.solving.compiled import kernel
from layout_studio.solving.run import Run

RIGHT_LEVEL = 1
MOST_IN_KEY = 56  # A bit for each object, and the number of one more, must fit into an integer.


def solve(problem: LineProblem, run: Run, bound: Bound = Bound.BOTH_SIDES) -> None:
    instance = Instance.for_run(problem, run)
    search, n = Enumeration(instance, run), len(instance)
    scan_partitions(search, enough=1)
    partition = search.empty_partition()
    arrays = search.line, partition, search.row, bound.value
    run.checkpoint()
    _, least = next_promising(*arrays, np.nan, search.cutoff, 0)
    instance.prove(run, instance.fixed_cost + least)
    work = n * n * (len(partition.room) + min(n, MOST_FOR_TRIPLES) // 6)
    while partition.depth[0] >= 0:
        steps, least = next_promising(*arrays, least, search.cutoff, search.next_slice(work))
        search.steps_left -= steps
        if partition.depth[0] == n and least < search.cutoff:
            _solve_partition(search, partition, bound)
    instance.prove(run, search.best)


def _solve_partition(search: Enumeration, partition: Partition, bound: Bound) -> None:
    counts = np.bincount(partition.home, minlength=len(partition.room)).tolist()
    trees = [Tree(search, partition, at, count + 1, bound.value) for at, count in enumerate(counts)]
    floor = sum(tree.outside + tree.floor for tree in trees)
    if len(trees) == 1:  # There is no other partition.
        search.instance.prove(search.run, search.instance.fixed_cost + floor)
    for tree in sorted(trees, key=lambda tree: tree.size):
        floor -= tree.floor
        for _ in tree.explore(floor):
            if sum(each.outside + each.cost for each in trees) < search.cutoff:
                centers = np.zeros(len(partition.home))
                for each, start in zip(trees, search.line.starts, strict=True):
                    lay_out(each.row, each.size, start, centers)
                search.offer(centers)
        floor += tree.cost
        if floor >= search.cutoff:
            return


class Path(NamedTuple):
    """The nodes from the root to the present one. Each array has an entry for each level."""

    objects: Ints  # Those glued so far in their order, then the rest.
    left: Floats
    right: Floats
    paid: Floats  # Zeta 1.
    among: Floats  # Zeta 3.
    tried: Ints  # The number of children visited.


class Memo(NamedTuple):
    """A hash table of the nodes visited, with the least that each has paid."""

    keys: Ints
    paid: Floats


class Tree:
    """One block's search. `row.order` is its best order, at `cost`; none costs below `floor`."""

    def __init__(self, search: Enumeration, partition: Partition, block: int, size: int, way: int):
        self.search, self.size, self.way, self.row = search, size, way, Row.empty(size)
        root = _root(search.line, partition, block, self.row, way)
        self.outside, self.cost, self.floor, self.among = root

    def explore(self, elsewhere: float) -> Iterator[None]:
        """Yields before and after each slice. `elsewhere` bounds the cost of the other blocks."""
        search, size, row, level = self.search, self.size, self.row, 0
        yield
        if self.cost <= self.floor:
            return
        objects, tried = np.empty((size + 1, size), np.int64), np.zeros(size + 1, np.int64)
        left, right = np.empty((size + 1, size)), np.empty((size + 1, size))
        path = Path(objects, left, right, np.zeros(size + 1), np.full(size + 1, self.among), tried)
        objects[0], left[0], right[0] = row.order, row.left, row.right
        slots = min(MEMO_SLOTS, 2 << size) - 1 if size <= MOST_IN_KEY else 0
        memo = Memo(np.zeros(slots, np.int64), np.zeros(slots))
        arrays = search.line.weights, row, path, memo, self.way
        while level >= 0:
            cutoff, nodes = search.cutoff - elsewhere, search.next_slice(size * size)
            visited, level, self.cost = _explore(*arrays, level, self.cost, cutoff, nodes)
            search.steps_left -= visited
            yield


@kernel
def _root(
    line: Line, partition: Partition, block: int, row: Row, way: int
) -> tuple[float, float, float, float]:
    size, outside = fill_row(line, partition, block, row)
    to_sides, among = root_bounds(line.weights, row, size, way)
    return outside, algorithm_a(line.weights, row, size), to_sides + among, among


@kernel
def _explore(
    weights: Matrix,
    row: Row,
    path: Path,
    memo: Memo,
    way: int,
    level: int,
    cost: float,
    cutoff: float,
    nodes: int,
) -> tuple[int, int, float]:
    size, visited = len(row.order), 0
    while level >= 0 and visited < nodes:
        if level + path.tried[level] == size:
            level -= 1
            continue
        visited += 1
        _glue_next(weights, row, path, level)
        child = level + 1
        objects, paid = path.objects[child], path.paid[child]
        if child == size and paid < cost:
            cost = paid
            for at in range(size):
                row.order[size - 1 if at == RIGHT_LEVEL else max(0, at - 1)] = objects[at]
        elif child < size and not _reached_cheaper(memo, objects, child, paid):
            rest = objects[child:]
            among = path.among[level] - zeta_3_share(weights, row, size, objects[level], rest)
            to_sides = zeta_2(row.lengths, path.left[child], path.right[child], rest, way)
            if paid + to_sides + among < min(cutoff, cost):
                level, path.tried[child], path.among[child] = child, 0, among
    return visited, level, cost


@kernel
def _glue_next(weights: Matrix, row: Row, path: Path, level: int) -> None:
    """Fill the level below with the next child of this one."""
    child, pick = level + 1, level + path.tried[level]
    path.tried[level] += 1
    order = path.objects[child]
    for at in range(len(order)):
        order[at] = path.objects[level, at]
    order[level], order[pick] = order[pick], order[level]
    item = order[level]
    near, far = (path.right, path.left) if level == RIGHT_LEVEL else (path.left, path.right)
    length, own = row.lengths[item], fetch(weights, row.members[item], 0)
    paid = (near[level, item] + far[level, item]) * length / 2
    for at in range(child, len(order)):
        other = order[at]
        rate = weights.rows[own, row.members[other]]
        paid += (near[level, other] + rate / 2) * length + far[level, item] * row.lengths[other]
        near[child, other], far[child, other] = near[level, other] + rate, far[level, other]
    path.paid[child] = path.paid[level] + paid


@kernel
def _reached_cheaper(memo: Memo, objects: Ints, level: int, paid: float) -> bool:
    """A node is known by the object at the right end and the set of those not yet glued."""
    if level <= RIGHT_LEVEL or len(memo.keys) == 0:
        return False
    key = objects[RIGHT_LEVEL] << len(objects)
    for at in range(level, len(objects)):
        key |= 1 << objects[at]
    slot = (key * 0x2545F4914F6CDD1D >> 24) % len(memo.keys)
    if memo.keys[slot] == key and memo.paid[slot] <= paid:
        return True
    memo.keys[slot], memo.paid[slot] = key, paid
    return False
