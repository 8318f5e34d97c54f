"""The subproblem (17) to (19) of one block, and Algorithm A for it.

Given the partition, a link that leaves a block only pulls its object towards one end, so the
blocks are independent. One remainder in each is enough; it is an extra object without links.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.paper.partitions import Blocks, Walk
from layout_studio.solving.compiled import kernel


class Row(NamedTuple):
    """A block's `members` and, last, its remainder. `left` and `right` are C_iL and C_iR.

    `outside` is this block's share of what its links cost outside their own two blocks.
    """

    members: Ints
    lengths: Floats
    weights: Floats
    left: Floats
    right: Floats
    outside: float


@kernel
def row_of(blocks: Blocks, walk: Walk, block: int) -> Row:
    """Objects that have no block yet are left out, with their links."""
    members, count = np.empty(walk.depth[0], np.int64), 0
    for item in range(walk.depth[0]):
        if walk.home[item] == block:
            members[count] = item
            count += 1
    lengths, left, right = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
    weights, outside = np.zeros((count + 1, count + 1)), 0.0
    lengths[count] = max(0.0, walk.room[block])
    for at in range(count):
        item = members[at]
        lengths[at] = blocks.lengths[item]
        left[at], right[at], between = pulls_on(blocks, walk, item, block)
        outside += blocks.beyond[item, block] + between / 2
        for other in range(count):
            weights[at, other] = blocks.weights[item, members[other]]
    return Row(members[:count], lengths, weights, left, right, outside)


@kernel
def pulls_on(blocks: Blocks, walk: Walk, item: int, block: int) -> tuple[float, float, float]:
    """C_iL and C_iR of an object in a block, and what its links cost from block to block."""
    left, right, between = blocks.left[item, block], blocks.right[item, block], 0.0
    for other in range(walk.depth[0]):
        home, rate = walk.home[other], blocks.weights[item, other]
        if blocks.starts[home] < blocks.starts[block]:
            left += rate
            between += rate * (blocks.starts[block] - blocks.ends[home])
        elif home != block:
            right += rate
            between += rate * (blocks.starts[home] - blocks.ends[block])
    return left, right, between


@kernel
def algorithm_a(row: Row) -> Ints:
    """The order from left to right.

    The object with the most one-sided pull for its length is glued to that side, and its links
    then pull the others the same way. The remainder ends up between the two groups.
    """
    count = len(row.members)
    order, lean = np.empty(count + 1, np.int64), np.zeros(count)
    for item in range(count):
        lean[item] = row.left[item] - row.right[item]
    placed, first, last = np.zeros(count, np.bool_), 0, count
    while first < last:
        chosen, strongest = 0, -1.0
        for item in range(count):
            if not placed[item] and abs(lean[item]) / row.lengths[item] > strongest:
                chosen, strongest = item, abs(lean[item]) / row.lengths[item]
        placed[chosen] = True
        if lean[chosen] > 0:
            order[first], side = chosen, 1.0
            first += 1
        else:
            order[last], side = chosen, -1.0
            last -= 1
        for item in range(count):
            lean[item] += side * row.weights[chosen, item]
    order[first] = count
    return order


@kernel
def cost_in_order(row: Row, order: Ints) -> float:
    """The objective (17)."""
    offsets, span = np.zeros(len(order)), 0.0
    for item in order:
        offsets[item] = span + row.lengths[item] / 2
        span += row.lengths[item]
    cost = 0.0
    for item in range(len(order)):
        cost += row.left[item] * offsets[item] + row.right[item] * (span - offsets[item])
        for other in range(item):
            cost += row.weights[item, other] * abs(offsets[item] - offsets[other])
    return cost


@kernel
def lay_out(blocks: Blocks, block: int, row: Row, order: Ints, centers: Floats) -> None:
    """Write the block's part of the instance's `centers`."""
    edge = blocks.starts[block]
    for item in order:
        if item < len(row.members):
            centers[blocks.items[row.members[item]]] = edge + row.lengths[item] / 2
        edge += row.lengths[item]
