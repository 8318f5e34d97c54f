"""Lower bounds for the branch and bound (section 4.4 of the paper).

The objects of a block that are not yet placed fill one stretch. Their links to either side cost
at least zeta 2, and their links to each other at least zeta 3.
"""

from enum import IntEnum

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.matrix import fetch
from layout_studio.kinds.line.methods.paper.partitions import Blocks, Walk
from layout_studio.kinds.line.methods.paper.row import Row, pulls_on, row_of
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

MOST_FOR_TRIPLES = 64  # Looking at all triples takes cubic time.


class Bound(IntEnum):
    """The paper's two ways to zeta 2. The second is never the weaker."""

    EACH_SIDE = 1
    BOTH_SIDES = 2


@allocating_kernel
def zeta_2(lengths: Floats, left: Floats, right: Floats, unplaced: Ints, way: int) -> float:
    """The first way orders the objects for each side alone; the second by their net pull.

    Ordering by pull per length is best for either, and settles each pair by itself: one of the
    two lies between the other and a side. So the cheaper choice is summed, and nothing sorted.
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
def zeta_3_share(row: Row, item: int, others: Ints) -> float:
    """What an object adds to zeta 3 of the others.

    A link spans half of each of its ends, and of any three objects one lies between the others.
    """
    lengths, members, rates, cost = row.lengths, row.members, row.weights.rows, 0.0
    own = fetch(row.weights, members[item], 0)
    for at in range(len(others)):
        i = others[at]
        rate = rates[own, members[i]]
        cost += rate * (lengths[item] + lengths[i]) / 2
        if len(lengths) > MOST_FOR_TRIPLES or rate == 0:
            continue
        second = fetch(row.weights, members[i], 1)
        for before in range(at):
            k = others[before]
            cost += min(
                rates[second, members[k]] * lengths[item],
                rates[own, members[k]] * lengths[i],
                rate * lengths[k],
            )
    return cost


@allocating_kernel
def root_bounds(row: Row, way: int) -> tuple[float, float]:
    """Zeta 2 and zeta 3 while nothing is placed."""
    everything, among = np.arange(len(row.lengths)), 0.0
    for item in range(len(row.members) - 1):
        among += zeta_3_share(row, item, everything[:item])
    return zeta_2(row.lengths, row.left, row.right, everything, way), among


@allocating_kernel
def partition_bound(blocks: Blocks, walk: Walk, way: int) -> float:
    """A bound on every layout that extends a partial partition, less the fixed cost.

    This is an addition to the paper, which visits every feasible partition.
    """
    cost = 0.0
    for block in range(len(walk.room)):
        row = row_of(blocks, walk, block)
        to_sides, among = root_bounds(row, way)
        cost += row.outside + to_sides + among
    for item in range(walk.depth[0], len(walk.home)):
        cost += _least_for_newcomer(blocks, walk, item)
    return cost


@allocating_kernel
def _least_for_newcomer(blocks: Blocks, walk: Walk, item: int) -> float:
    """A bound on the links of an object without a block to the anchors and earlier objects."""
    length, least = blocks.lengths[item], np.inf
    for block in range(len(walk.room)):
        if length <= walk.room[block] + blocks.tolerance:
            left, right, anchored, between, beyond = pulls_on(blocks, walk, item, block)
            play = blocks.ends[block] - blocks.starts[block] - length
            cost = beyond + anchored * length / 2
            least = min(least, cost + between + min(left, right) * play)
    weights = blocks.weights
    for entry in range(weights.starts[item], weights.starts[item + 1]):
        other = weights.other[entry]
        if other < item:
            least += weights.values[entry] * (length + blocks.lengths[other]) / 2
    return least
