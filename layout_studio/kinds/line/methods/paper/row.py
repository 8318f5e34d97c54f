"""The subproblem (17) to (19) of one block, and Algorithm A for it.

Given the partition, a link that leaves a block only pulls its object towards one end, so the
blocks are independent. One remainder in each is enough; it is an extra object without links.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix, fetch
from layout_studio.kinds.line.methods.paper.partitions import Blocks, Walk
from layout_studio.solving.compiled import allocating_kernel, inline_kernel


class Row(NamedTuple):
    """A block's `members`, of which the remainder is last. `left` and `right` are C_iL and C_iR.

    `weights` are those of the whole line, and so go by the numbers in `members`.
    `outside` is this block's share of what its links cost outside their own two blocks.
    """

    members: Ints
    lengths: Floats
    weights: Matrix
    left: Floats
    right: Floats
    outside: float


@allocating_kernel
def row_of(blocks: Blocks, walk: Walk, block: int) -> Row:
    """Objects that have no block yet are left out, with their links."""
    members, count = np.empty(walk.depth[0] + 1, np.int64), 0
    for item in range(walk.depth[0]):
        if walk.home[item] == block:
            members[count] = item
            count += 1
    lengths, left, right = np.zeros(count + 1), np.zeros(count + 1), np.zeros(count + 1)
    members[count], outside = len(blocks.items) + len(blocks.anchors), 0.0
    lengths[count] = max(0.0, walk.room[block])
    for at in range(count):
        item = members[at]
        lengths[at] = blocks.lengths[item]
        left[at], right[at], _, between, beyond = pulls_on(blocks, walk, item, block)
        outside += beyond + between / 2
    return Row(members[: count + 1].copy(), lengths, blocks.weights, left, right, outside)


@inline_kernel
def pulls_on(
    blocks: Blocks, walk: Walk, item: int, block: int
) -> tuple[float, float, float, float, float]:
    """C_iL and C_iR of an object in a block, and how much of the two is due to anchors.

    Then what its links cost outside blocks: those to other objects, and those to anchors.
    """
    n, weights = len(walk.home), blocks.weights
    start, end = blocks.starts[block], blocks.ends[block]
    left = right = anchored = between = beyond = 0.0
    for entry in range(weights.starts[item], weights.starts[item + 1]):
        other, rate = weights.other[entry], weights.values[entry]
        if other >= n:
            center = blocks.anchors[other - n]
            on_left = center < (start + end) / 2
            anchored += rate
            beyond += rate * (start - center if on_left else center - end)
        elif other < walk.depth[0] and walk.home[other] != block:
            home = walk.home[other]
            on_left = blocks.starts[home] < start
            between += rate * (start - blocks.ends[home] if on_left else blocks.starts[home] - end)
        else:
            continue
        left += rate * on_left
        right += rate * (not on_left)
    return left, right, anchored, between, beyond


@allocating_kernel
def algorithm_a(row: Row) -> Ints:
    """The order from left to right.

    The object with the most one-sided pull for its length is glued to that side, and its links
    then pull the others the same way. The remainder ends up between the two groups.
    """
    count = len(row.members) - 1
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
        own = fetch(row.weights, row.members[chosen], 0)
        for item in range(count):
            lean[item] += side * row.weights.rows[own, row.members[item]]
    order[first] = count
    return order


@allocating_kernel
def cost_in_order(row: Row, order: Ints) -> float:
    """The objective (17)."""
    offsets, span = np.zeros(len(order)), 0.0
    for item in order:
        offsets[item] = span + row.lengths[item] / 2
        span += row.lengths[item]
    cost = 0.0
    for item in range(len(order)):
        cost += row.left[item] * offsets[item] + row.right[item] * (span - offsets[item])
        own = fetch(row.weights, row.members[item], 0)
        for other in range(item):
            cost += row.weights.rows[own, row.members[other]] * abs(offsets[item] - offsets[other])
    return cost


@allocating_kernel
def lay_out(blocks: Blocks, block: int, row: Row, order: Ints, centers: Floats) -> None:
    """Write the block's part of the instance's `centers`."""
    edge = blocks.starts[block]
    for item in order:
        if item < len(order) - 1:
            centers[blocks.items[row.members[item]]] = edge + row.lengths[item] / 2
        edge += row.lengths[item]
