"""The paper's branch and bound within one block.

The first level glues an object to the left end, the second one to the right end, and all later
levels extend the left group. A glued object is paid for at once, and its links turn into pulls on
the rest. As an addition to the paper, a node is dropped if the same groups were reached cheaper.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import fetch
from layout_studio.kinds.line.methods.paper.bounds import root_bounds, zeta_2, zeta_3_share
from layout_studio.kinds.line.methods.paper.row import Row, algorithm_a, cost_in_order
from layout_studio.solving.compiled import allocating_kernel

RIGHT_LEVEL = 1
MOST_REMEMBERED = 56  # A set of objects and one more object must fit into an integer.
TABLE_SIZE = 1 << 20  # Slots for the groups reached, shared among the trees of a partition.


class Tree(NamedTuple):
    """A depth-first search that can pause. The first six arrays have an entry for each level.

    `unplaced[level, level:]` are the objects still to place, after those placed. `paid` is zeta 1
    and `among` zeta 3. `best` costs `cost[0]`, and no order costs less than `floor`.
    """

    unplaced: Ints
    left: Floats
    right: Floats
    paid: Floats
    among: Floats
    tried: Ints
    level: Ints
    seen: Ints
    seen_paid: Floats
    best: Ints
    cost: Floats
    floor: float


@allocating_kernel
def plant(row: Row, way: int, most_slots: int) -> Tree:
    """A search that starts from the order of Algorithm A."""
    size, best = len(row.lengths), algorithm_a(row)
    to_sides, among = root_bounds(row, way)
    slots = min(most_slots, 2 << min(size, 30)) - 1 if size <= MOST_REMEMBERED else 1
    tree = Tree(
        np.empty((size + 1, size), np.int64),
        np.empty((size + 1, size)),
        np.empty((size + 1, size)),
        np.zeros(size + 1),
        np.zeros(size + 1),
        np.zeros(size + 1, np.int64),
        np.zeros(1, np.int64),
        np.zeros(slots, np.int64),
        np.zeros(slots),
        best,
        np.zeros(1),
        to_sides + among,
    )
    tree.cost[0], tree.among[0] = cost_in_order(row, best), among
    for item in range(size):
        tree.unplaced[0, item] = best[item]
        tree.left[0, item], tree.right[0, item] = row.left[item], row.right[item]
    return tree


@allocating_kernel
def explore(row: Row, tree: Tree, cutoff: float, way: int, nodes: int) -> int:
    """Look for orders below `cutoff` in up to `nodes` nodes, and count those visited.

    The search is complete when its level is negative.
    """
    size, level, visited = len(row.lengths), tree.level[0], 0
    while level >= 0 and visited < nodes:
        if level + tree.tried[level] == size:
            level -= 1
            continue
        visited += 1
        _glue_next(row, tree, level)
        child = level + 1
        if child == size:
            _keep_if_better(tree)
        elif not _reached_cheaper(tree, child):
            item, rest = tree.unplaced[child, level], tree.unplaced[child, child:]
            tree.among[child] = tree.among[level] - zeta_3_share(row, item, rest)
            to_sides = zeta_2(row.lengths, tree.left[child], tree.right[child], rest, way)
            if tree.paid[child] + to_sides + tree.among[child] < min(cutoff, tree.cost[0]):
                level, tree.tried[child] = child, 0
    tree.level[0] = level
    return visited


@allocating_kernel
def _glue_next(row: Row, tree: Tree, level: int) -> None:
    """Fill the level below with the next child of this one."""
    child, pick = level + 1, level + tree.tried[level]
    tree.tried[level] += 1
    order = tree.unplaced[child]
    for at in range(len(order)):
        order[at] = tree.unplaced[level, at]
    order[level], order[pick] = order[pick], order[level]
    item = order[level]
    near, far = (tree.right, tree.left) if level == RIGHT_LEVEL else (tree.left, tree.right)
    length, own = row.lengths[item], fetch(row.weights, row.members[item], 0)
    paid = (near[level, item] + far[level, item]) * length / 2
    for other in order[child:]:
        rate = row.weights.rows[own, row.members[other]]
        paid += (near[level, other] + rate / 2) * length + far[level, item] * row.lengths[other]
        near[child, other], far[child, other] = near[level, other] + rate, far[level, other]
    tree.paid[child] = tree.paid[level] + paid


@allocating_kernel
def _reached_cheaper(tree: Tree, level: int) -> bool:
    if level <= RIGHT_LEVEL or len(tree.best) > MOST_REMEMBERED:
        return False
    key = tree.unplaced[level, RIGHT_LEVEL] << len(tree.best)
    for item in tree.unplaced[level, level:]:
        key |= 1 << item
    slot = (key * 0x2545F4914F6CDD1D >> 24) % len(tree.seen)
    if tree.seen[slot] == key and tree.seen_paid[slot] <= tree.paid[level]:
        return True
    tree.seen[slot], tree.seen_paid[slot] = key, tree.paid[level]
    return False


@allocating_kernel
def _keep_if_better(tree: Tree) -> None:
    size = len(tree.best)
    if tree.paid[size] < tree.cost[0]:
        tree.cost[0] = tree.paid[size]
        for level in range(size):
            at = size - 1 if level == RIGHT_LEVEL else max(0, level - 1)
            tree.best[at] = tree.unplaced[size, level]
