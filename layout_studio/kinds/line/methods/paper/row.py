"""The subproblem (17) to (19) of one block, and Algorithm A for it.

Given the partition, a link that leaves a block only pulls its object towards one end. The block's
spare room, its remainder, can stay in one piece, and is treated as an extra object without links.
"""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix, fetch
from layout_studio.kinds.line.methods.paper.partitions import Partition
from layout_studio.solving.compiled import inline_kernel, kernel


class Line(NamedTuple):
    """The blocks, longest first. `weights` number the objects, the anchors, then a remainder."""

    starts: Floats
    ends: Floats
    anchors: Floats
    weights: Matrix


class Row(NamedTuple):
    """One block, in the first `size` entries of each array. The remainder is the last member.

    `left` and `right` are the paper's C_iL and C_iR: the rates of the links that leave the block
    on that side. `order` lists indices into `members`, from left to right.
    """

    members: Ints
    lengths: Floats
    left: Floats
    right: Floats
    order: Ints
    net_pull: Floats  # Work space for Algorithm A.

    @classmethod
    def empty(cls, size: int) -> Self:
        members, order = np.zeros((2, size), np.int64)
        lengths, left, right, net_pull = np.zeros((4, size))
        return cls(members, lengths, left, right, order, net_pull)


@kernel
def fill_row(line: Line, partition: Partition, block: int, row: Row) -> tuple[int, float]:
    """Returns the row's size, and its share of what links cost outside their ends' blocks.

    Objects that have no block yet are left out, with their links.
    """
    at, outside = 0, 0.0
    for item in range(partition.depth[0]):
        if partition.home[item] == block:
            row.members[at], row.lengths[at] = item, partition.lengths[item]
            left, right, _, between, beyond = pulls_on(line, partition, item, block)
            row.left[at], row.right[at] = left, right
            outside += beyond + between / 2
            at += 1
    row.members[at] = len(partition.home) + len(line.anchors)
    row.lengths[at], row.left[at], row.right[at] = max(0.0, partition.room[block]), 0.0, 0.0
    return at + 1, outside


@inline_kernel
def pulls_on(
    line: Line, partition: Partition, item: int, block: int
) -> tuple[float, float, float, float, float]:
    """For an object in a block: C_iL, C_iR, and the part of their sum that is due to anchors.

    Then the cost of its links between this block and other blocks, and beyond it to anchors.
    """
    n, start, end = len(partition.home), line.starts[block], line.ends[block]
    weights = line.weights
    left = right = anchored = between = beyond = 0.0
    for entry in range(weights.starts[item], weights.starts[item + 1]):
        other, rate = weights.other[entry], weights.values[entry]
        if other >= n:
            center = line.anchors[other - n]
            on_left = center < (start + end) / 2
            anchored += rate
            beyond += rate * (start - center if on_left else center - end)
        elif other < partition.depth[0] and partition.home[other] != block:
            home = partition.home[other]
            on_left = line.starts[home] < start
            between += rate * (start - line.ends[home] if on_left else line.starts[home] - end)
        else:
            continue
        left += rate * on_left
        right += rate * (not on_left)
    return left, right, anchored, between, beyond


@kernel
def algorithm_a(weights: Matrix, row: Row, size: int) -> float:
    """Set the row's order, and return its cost.

    The object with the most one-sided pull for its length is glued to that side, and its links
    then pull the others the same way. The remainder ends up between the two groups.
    """
    count, pull = size - 1, row.net_pull
    for item in range(count):
        pull[item] = row.left[item] - row.right[item]
    first, last = 0, count
    while first < last:
        chosen, strongest = 0, -1.0
        for item in range(count):
            if abs(pull[item]) / row.lengths[item] > strongest:
                chosen, strongest = item, abs(pull[item]) / row.lengths[item]
        if pull[chosen] > 0:
            row.order[first], side = chosen, 1.0
            first += 1
        else:
            row.order[last], side = chosen, -1.0
            last -= 1
        pull[chosen] = np.nan  # It fails every comparison, and so is not chosen again.
        own = fetch(weights, row.members[chosen], 0)
        for item in range(count):
            pull[item] += side * weights.rows[own, row.members[item]]
    row.order[first] = count
    return cost_in_order(weights, row, size)


@kernel
def cost_in_order(weights: Matrix, row: Row, size: int) -> float:
    """The objective (17)."""
    cost = edge = 0.0
    for at in range(size):
        item = row.order[at]
        own, distance = fetch(weights, row.members[item], 0), row.lengths[item] / 2
        cost += row.left[item] * (edge + distance)
        for later in range(at + 1, size):
            other = row.order[later]
            cost += weights.rows[own, row.members[other]] * (distance + row.lengths[other] / 2)
            distance += row.lengths[other]
        cost += row.right[item] * distance
        edge += row.lengths[item]
    return cost


@kernel
def lay_out(row: Row, size: int, edge: float, centers: Floats) -> None:
    """Write the centres of the row's objects, for a block that starts at `edge`."""
    for at in range(size):
        item = row.order[at]
        if item < size - 1:
            centers[row.members[item]] = edge + row.lengths[item] / 2
        edge += row.lengths[item]
