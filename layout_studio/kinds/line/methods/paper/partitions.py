"""The enumeration of the feasible partitions into blocks (section 4.3 of the paper).

The longest object comes first and tries the longest block first. An object that finds no block
sends the search back to the one before it.
"""

from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints
from layout_studio.solving.compiled import kernel

NOWHERE = -1


class Partition(NamedTuple):
    """The first `depth[0]` objects have a block, their `home`. `room` is what each has left."""

    lengths: Floats
    home: Ints
    room: Floats
    depth: Ints
    tolerance: float


@kernel
def advance(partition: Partition, deeper: bool) -> bool:
    """Move to the next partial partition, and say whether there is one.

    Without `deeper`, those that extend the present one are skipped.
    """
    item = partition.depth[0]
    if not (deeper and item < len(partition.home) and _rest_may_fit(partition)):
        item -= 1
    while item >= 0 and not _move_on(partition, item):
        item -= 1
    partition.depth[0] = item + 1
    return bool(item >= 0)


@kernel
def _move_on(partition: Partition, item: int) -> bool:
    """Move an object to the next block that has room, or else take it out."""
    lengths, home, room, _, tolerance = partition
    if home[item] != NOWHERE:
        room[home[item]] += lengths[item]
    for block in range(home[item] + 1, len(room)):
        if lengths[item] <= room[block] + tolerance:
            room[block] -= lengths[item]
            home[item] = block
            return True
    home[item] = NOWHERE
    return False


@kernel
def _rest_may_fit(partition: Partition) -> bool:
    """Room that is too small for the shortest object is lost."""
    lengths, _, rooms, depth, tolerance = partition
    spare = 0.0
    for room in rooms:
        if room + tolerance >= lengths[-1]:
            spare += room + tolerance
    for item in range(depth[0], len(lengths)):
        spare -= lengths[item]
    return spare >= 0
