"""The blocks to load: grids of one shape, and pairs of blocks that nearly fill their hull."""

import itertools
from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.grids import grids_for
from layout_studio.kinds.boxes.methods.blocks.hold import Box, Hold
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

# A block's row starts with its size. Its flat top starts above its lowest corner. It presses on
# the ground with at most PRESSURE, and its top bears BEARING. SOLID is the volume of its boxes.
TOP, MASS, PRESSURE, BEARING, SOLID, PIECES = 3, 5, 6, 7, 8, 9
COLUMNS = 10
MOST_SORTS = 6  # In one block.
MOST_PAIRS = 6_000_000
_SEEN = 1 << 17


class Catalogue:
    """`needs` lists each block's sorts and their numbers, up to the first number that is 0."""

    def __init__(self, hold: Hold, least_fill: float, most_joined: int) -> None:
        self.hold = hold
        self.grids = grids = grids_for(hold)
        rows = np.zeros((len(grids) + most_joined, COLUMNS))
        needs = np.zeros((len(rows), MOST_SORTS, 2), np.int64)
        self.joints = np.zeros((len(rows), 3), np.int64)
        self._describe_grids(rows[: len(grids)], needs[: len(grids)])
        limits = np.array([*hold.room, hold.payload, least_fill])
        count = len(grids)
        if most_joined:
            count = _join_all(rows, needs, self.joints, count, hold.counts, limits, hold.grounded)
        widest = np.count_nonzero(needs[:count, :, 1].any(axis=0))
        self.rows, self.needs = rows[:count], needs[:count, :widest].copy()

    def _describe_grids(self, rows: Floats, needs: Ints) -> None:
        hold, shapes, numbers = self.hold, self.grids[:, 0], self.grids[:, 1:]
        masses = hold.masses[hold.sorts[shapes]]
        pressures = masses / hold.areas[shapes]
        rows[:, :3] = hold.sizes[shapes] * numbers
        rows[:, TOP : TOP + 2] = rows[:, :2]
        rows[:, PIECES] = numbers.prod(axis=1)
        rows[:, MASS] = masses * rows[:, PIECES]
        rows[:, PRESSURE] = pressures * numbers[:, 2]
        rows[:, BEARING] = hold.bearings()[shapes] - pressures * (numbers[:, 2] - 1)
        rows[:, SOLID] = rows[:, :3].prod(axis=1)
        needs[:, 0, 0], needs[:, 0, 1] = hold.sorts[shapes], rows[:, PIECES]

    def boxes(self, block: int, corner: list[float]) -> Iterator[Box]:
        if block < len(self.grids):
            shape, *numbers = self.grids[block].tolist()
            lines = zip(corner, self.hold.sizes[shape].tolist(), numbers, strict=True)
            steps = ([low + side * at for at in range(number)] for low, side, number in lines)
            yield from zip(itertools.repeat(shape), itertools.product(*steps))
        else:
            first, second, axis = self.joints[block].tolist()
            beyond = corner.copy()
            beyond[axis] += float(self.rows[first, axis])
            yield from self.boxes(first, corner)
            yield from self.boxes(second, beyond)


@allocating_kernel
def _join_all(
    rows: Floats, needs: Ints, joints: Ints, count: int, stock: Ints, limits: Floats, grounded: bool
) -> int:
    """Adds pairs to the first `count` blocks. `limits` are the room, the payload and least fill."""
    seen, tried, one = np.zeros(_SEEN, np.bool_), 0, 0
    for block in range(count):
        seen[_fingerprint(rows, needs, block)] = True
    while one < count and tried < MOST_PAIRS:
        for other in range(one + 1):
            x = max(rows[one, 0], rows[other, 0])
            y = max(rows[one, 1], rows[other, 1])
            z = max(rows[one, 2], rows[other, 2])
            largest = (rows[one, SOLID] + rows[other, SOLID]) / limits[4]
            faces = y * z, x * z, x * y
            for axis in range(3):
                length = rows[one, axis] + rows[other, axis]
                if length * faces[axis] > largest or length > limits[axis]:
                    continue
                if count == len(rows):
                    return count
                wider = rows[one, 0] * rows[one, 1] >= rows[other, 0] * rows[other, 1]
                first, second = (one, other) if wider else (other, one)
                tried += 10
                if not _pool_needs(needs, first, second, count, stock):
                    continue
                sound = _join(rows, first, second, count, axis) or not grounded
                mark = _fingerprint(rows, needs, count)
                if sound and rows[count, MASS] <= limits[3] and not seen[mark]:
                    joints[count, 0], joints[count, 1], joints[count, 2] = first, second, axis
                    seen[mark] = True
                    count += 1
        one += 1
        tried += one
    return count


@inline_kernel
def _join(rows: Floats, first: int, second: int, new: int, axis: int) -> bool:
    """Writes the row of the pair. Returns whether it has a flat top and carries itself."""
    a, b, both = rows[first], rows[second], rows[new]
    for side in range(3):
        both[side] = a[side] + b[side] if side == axis else max(a[side], b[side])
    for column in (MASS, SOLID, PIECES):
        both[column] = a[column] + b[column]
    if axis == 2:
        both[TOP], both[TOP + 1] = b[TOP], b[TOP + 1]
        both[PRESSURE] = a[PRESSURE] + b[PRESSURE]
        both[BEARING] = min(b[BEARING], a[BEARING] - b[PRESSURE])
        return bool(b[0] <= a[TOP] and b[1] <= a[TOP + 1] and b[PRESSURE] <= a[BEARING])
    both[TOP + axis] = a[axis] + b[TOP + axis]
    both[TOP + 1 - axis] = min(a[TOP + 1 - axis], b[TOP + 1 - axis])
    both[PRESSURE] = max(a[PRESSURE], b[PRESSURE])
    both[BEARING] = min(a[BEARING], b[BEARING])
    return bool(a[2] == b[2] and a[TOP + axis] == a[axis])


@inline_kernel
def _pool_needs(needs: Ints, first: int, second: int, new: int, stock: Ints) -> bool:
    """Writes the needs of the pair. Returns whether there are so many boxes."""
    for at in range(MOST_SORTS):
        needs[new, at, 0], needs[new, at, 1] = needs[first, at, 0], needs[first, at, 1]
    for entry in range(MOST_SORTS):
        sort, number, at = needs[second, entry, 0], needs[second, entry, 1], 0
        if number == 0:
            break
        while at < MOST_SORTS and needs[new, at, 1] and needs[new, at, 0] != sort:
            at += 1
        if at == MOST_SORTS or needs[new, at, 1] + number > stock[sort]:
            return False
        needs[new, at, 0] = sort
        needs[new, at, 1] += number
    return True


@inline_kernel
def _fingerprint(rows: Floats, needs: Ints, block: int) -> int:
    """Equal for blocks of one size and content. A chance match only costs a block."""
    mark = 0
    for at in range(MOST_SORTS):
        sort = needs[block, at, 0] + 7
        mark += needs[block, at, 1] * (sort * sort * sort * 7919 % 1_000_003)
    for axis in range(3):
        mark = (mark * 1_000_033 + int(rows[block, axis])) % 2_147_483_647
    return mark % _SEEN
