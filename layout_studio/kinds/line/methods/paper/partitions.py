"""The search over feasible partitions of the objects into blocks (section 4.3 of the paper).

A block is a free stretch between anchors. The longest object comes first and tries the longest
block first; an object that finds no block sends the search back to the one before it.

Objects and anchors grow by half the clearance at each end, which restores condition (a).
"""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix
from layout_studio.kinds.line.problem.stretches import stretches_between
from layout_studio.solving.compiled import allocating_kernel

NOWHERE = -1
NO_PARTITION = "The objects cannot be shared among the free stretches so that all of them fit."


class Blocks(NamedTuple):
    """The n objects and r blocks, both longest first. Object i is `items[i]` of the instance.

    In `weights` the objects come first, then the `anchors`, and last a block's remainder.
    """

    items: Ints
    lengths: Floats
    weights: Matrix
    anchors: Floats
    starts: Floats
    ends: Floats
    tolerance: float

    @classmethod
    def of(cls, instance: Instance) -> Self:
        clearance = instance.problem.clearance
        if len(instance.gaps.values):
            raise InputError(
                "Greedy and branch and bound cannot keep gaps that are set for single pairs. "
                'Use the method "search" or "milp".'
            )
        items = np.argsort(-instance.lengths, kind="stable").astype(np.int64)
        starts, ends = _stretches(instance)
        size = instance.links.size
        numbers = np.append(np.argsort(items), np.arange(len(items), size)).astype(np.int64)
        weights = Matrix.of(instance.links.renumbered(numbers, size + 1))
        lengths, anchors = instance.lengths[items] + clearance, instance.anchor_centers
        return cls(items, lengths, weights, anchors, starts, ends, instance.tolerance)


class Walk(NamedTuple):
    """Where the search stands: the first `depth[0]` objects have a block as their `home`."""

    home: Ints
    room: Floats
    depth: Ints

    @classmethod
    def over(cls, blocks: Blocks) -> Self:
        home = np.full(len(blocks.items), NOWHERE, dtype=np.int64)
        return cls(home, blocks.ends - blocks.starts, np.zeros(1, dtype=np.int64))


def _stretches(instance: Instance) -> tuple[Floats, Floats]:
    """The starts and ends of the blocks that can hold an object."""
    margin = instance.problem.clearance / 2
    last = instance.problem.length + margin
    centers, reach = instance.anchor_centers, instance.anchor_lengths / 2 + margin
    starts, ends = stretches_between(centers - reach, centers + reach, -margin, last)
    shortest = instance.lengths.min(initial=np.inf) + 2 * margin - instance.tolerance
    kept = [k for k in np.argsort(starts - ends, kind="stable") if ends[k] - starts[k] >= shortest]
    return starts[kept], ends[kept]


@allocating_kernel
def advance(blocks: Blocks, walk: Walk, deeper: bool) -> bool:
    """Move to the next partial partition, and say whether there is one.

    Without `deeper`, those that extend the present one are skipped.
    """
    item = walk.depth[0]
    if not (deeper and item < len(walk.home) and _rest_may_fit(blocks, walk)):
        item -= 1
    while item >= 0 and not _move_on(blocks, walk, item):
        item -= 1
    walk.depth[0] = item + 1
    return bool(item >= 0)


@allocating_kernel
def _move_on(blocks: Blocks, walk: Walk, item: int) -> bool:
    """Move an object to the next block that has room, or else take it out."""
    length, home = blocks.lengths[item], walk.home[item]
    if home != NOWHERE:
        walk.room[home] += length
    for block in range(home + 1, len(walk.room)):
        if length <= walk.room[block] + blocks.tolerance:
            walk.room[block] -= length
            walk.home[item] = block
            return True
    walk.home[item] = NOWHERE
    return False


@allocating_kernel
def _rest_may_fit(blocks: Blocks, walk: Walk) -> bool:
    """Room that is too small for the shortest object is lost."""
    spare = 0.0
    for room in walk.room:
        if room + blocks.tolerance >= blocks.lengths[-1]:
            spare += room + blocks.tolerance
    for item in range(walk.depth[0], len(walk.home)):
        spare -= blocks.lengths[item]
    return spare >= 0
