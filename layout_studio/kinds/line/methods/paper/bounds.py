"""Lower bounds for the branch and bound (section 4.4 of the paper).

The objects of a block that are not yet placed fill one stretch. Their links to either side cost
at least zeta 2, and their links to each other at least zeta 3.
"""

from enum import IntEnum

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import Matrix, fetch
from layout_studio.kinds.line.methods.paper import MOST_FOR_TRIPLES
from layout_studio.kinds.line.methods.paper.partitions import Partition, advance
from layout_studio.kinds.line.methods.paper.row import Line, Row, fill_row, pulls_on
from layout_studio.solving.compiled import inline_kernel, kernel


class Bound(IntEnum):
    """The paper's two ways to zeta 2. The second is never the weaker."""

    EACH_SIDE = 1
    BOTH_SIDES = 2


@kernel
def zeta_2(lengths: Floats, left: Floats, right: Floats, unplaced: Ints, way: int) -> float:
    """The first way orders the objects for each side alone; the second by their net pull.

    Of any two objects, one adds its length to the other's links to a side. The best order, by pull
    per length, makes the cheaper choice for every pair, so that is summed without sorting.
    """
    cost = 0.0
    for at in range(len(unplaced)):
        i = unplaced[at]
        cost += (left[i] + right[i]) * lengths[i] / 2
        for before in range(at):
            k = unplaced[before]
            i_left, k_left = left[i] * lengths[k], left[k] * lengths[i]
            i_right, k_right = right[i] * lengths[k], right[k] * lengths[i]
            if way == Bound.EACH_SIDE.value:
                cost += min(i_left, k_left) + min(i_right, k_right)
            else:
                cost += min(i_left + k_right, k_left + i_right)
    return cost


@inline_kernel
def zeta_3_share(weights: Matrix, row: Row, size: int, item: int, others: Ints) -> float:
    """What an object adds to zeta 3 of the others.

    A link spans half of each of its ends, and of any three objects one lies between the others.
    """
    lengths, members, rates, cost = row.lengths, row.members, weights.rows, 0.0
    own = fetch(weights, members[item], 0)
    for at in range(len(others)):
        i = others[at]
        rate = rates[own, members[i]]
        cost += rate * (lengths[item] + lengths[i]) / 2
        if size > MOST_FOR_TRIPLES or rate == 0:
            continue
        second = fetch(weights, members[i], 1)
        for before in range(at):
            k = others[before]
            cost += min(
                rates[second, members[k]] * lengths[item],
                rates[own, members[k]] * lengths[i],
                rate * lengths[k],
            )
    return cost


@kernel
def root_bounds(weights: Matrix, row: Row, size: int, way: int) -> tuple[float, float]:
    """Zeta 2 and zeta 3 while nothing is placed. It overwrites the row's order."""
    among = 0.0
    for item in range(size):
        row.order[item] = item
    for item in range(size - 1):
        among += zeta_3_share(weights, row, size, item, row.order[:item])
    return zeta_2(row.lengths, row.left, row.right, row.order[:size], way), among


@kernel
def next_promising(
    line: Line, partition: Partition, row: Row, way: int, bound: float, cutoff: float, steps: int
) -> tuple[int, float]:
    """Advance to a complete partition that may beat the cutoff, or until the steps run out.

    `bound` holds for all layouts that extend the present partition. Returns the steps taken and
    the bound there; with no steps, it only computes that. At the end, the depth is negative.
    Bounding partial partitions is an addition to the paper, which visits every feasible one.
    """
    for taken in range(min(1, steps), steps + 1):
        if taken and not advance(partition, bound < cutoff):
            partition.depth[0] = -1
            return taken, np.inf
        bound = 0.0
        for item in range(partition.depth[0], len(partition.home)):
            bound += _unassigned_bound(line, partition, item)
        for block in range(len(partition.room)):
            if bound < cutoff:
                size, outside = fill_row(line, partition, block, row)
                to_sides, among = root_bounds(line.weights, row, size, way)
                bound += outside + to_sides + among
        if bound < cutoff and partition.depth[0] == len(partition.home):
            return taken, bound
    return steps, bound


@kernel
def _unassigned_bound(line: Line, partition: Partition, item: int) -> float:
    """A bound on the links of an object without a block to the anchors and earlier objects."""
    weights, length, least = line.weights, partition.lengths[item], np.inf
    for block in range(len(partition.room)):
        if length <= partition.room[block] + partition.tolerance:
            left, right, anchored, between, beyond = pulls_on(line, partition, item, block)
            spare = line.ends[block] - line.starts[block] - length
            least = min(least, beyond + anchored * length / 2 + between + min(left, right) * spare)
    for entry in range(weights.starts[item], weights.starts[item + 1]):
        other = weights.other[entry]
        if other < item:
            least += weights.values[entry] * (length + partition.lengths[other]) / 2
    return least
