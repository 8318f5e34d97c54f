"""The blocks to load: grids of one shape, and pairs of blocks that nearly fill their hull."""

import itertools
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.search.blocks.hold import Box, Hold
from layout_studio.kinds.boxes.search.blocks.inner import inner
from layout_studio.solving.compiled import kernel

# A block's row starts with its size. Its flat top starts above its lowest corner. It presses on
# the ground with at most PRESSURE, and its top bears BEARING. SOLID is the volume of its boxes.
TOP, MASS, PRESSURE, BEARING, SOLID, PIECES = 3, 5, 6, 7, 8, 9
COLUMNS = 10
MOST_SORTS = 6  # In one block.
MOST_GRIDS = 8000
MOST_PAIRS = 6_000_000
_SEEN = 1 << 17


class Catalogue:
    """`needs` lists each block's sorts and their numbers, up to the first number that is 0."""

    def __init__(self, hold: Hold, least_fill: float, most_joined: int) -> None:
        self.hold = hold
        self.grids = grids = _grids(hold)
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
        sorts = np.array([sort for sort, _ in hold.shapes], np.int64)
        masses = hold.masses[sorts[shapes]]
        areas = hold.sizes[:, 0] * hold.sizes[:, 1]
        bearings = np.array(list(map(hold.bearing, sorts.tolist(), areas.tolist())))
        pressures = masses / areas[shapes]
        rows[:, :3] = hold.sizes[shapes] * numbers
        rows[:, TOP : TOP + 2] = rows[:, :2]
        rows[:, PIECES] = numbers.prod(axis=1)
        rows[:, MASS] = masses * rows[:, PIECES]
        rows[:, PRESSURE] = pressures * numbers[:, 2]
        rows[:, BEARING] = bearings[shapes] - pressures * (numbers[:, 2] - 1)
        rows[:, SOLID] = rows[:, :3].prod(axis=1)
        needs[:, 0, 0], needs[:, 0, 1] = sorts[shapes], rows[:, PIECES]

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


def _grids(hold: Hold) -> Ints:
    """Rows of a shape and its numbers along the axes, those with the fewest boxes first."""
    grids: list[tuple[int, ...]] = []
    counts, fitting = hold.counts.tolist(), (hold.room // hold.sizes).tolist()
    several = sum(counts[sort] > 1 for sort, _ in hold.shapes)
    for shape, (sort, _) in enumerate(hold.shapes):
        mass, area = hold.samples[sort].mass, float(hold.sizes[shape, 0] * hold.sizes[shape, 1])
        count = int(min(counts[sort], max(hold.payload, 0) / mass)) if mass else counts[sort]
        along, across, up = (int(min(most, count)) for most in fitting[shape])
        if (bearing := hold.bearing(sort, area)) < up * mass / area:
            up = min(up, 1 + int(bearing * area / mass) if bearing > 0 else 1)
        share = max(8, MOST_GRIDS // max(several, 1))
        grids += [(shape, *numbers) for numbers in _numbers((along, across, up), count, share)]
    table = np.array(grids, np.int64).reshape(-1, 4)
    return table[np.argsort(table[:, 1:].prod(axis=1), kind="stable")]


@lru_cache(maxsize=256)
def _numbers(most: tuple[int, ...], count: int, share: int) -> list[tuple[int, ...]]:
    """All grids of up to `count` boxes, thinned out until there are no more than `share`."""
    for rungs in (24, 16, 11, 8, 6, 4, 3, 2):
        ladders = [_ladder(number, rungs) for number in most]
        grids: list[tuple[int, ...]] = [
            (along, across, up)
            for up in ladders[2]
            for across in ladders[1]
            if across * up <= count
            for along in _ladder(min(most[0], count // (across * up)), rungs)
        ]
        if len(grids) <= share:
            break
    return grids


@lru_cache(maxsize=4096)
def _ladder(most: int, rungs: int) -> tuple[int, ...]:
    if most <= rungs:
        return tuple(range(1, most + 1))
    return tuple(sorted({round(most ** (rung / (rungs - 1))) for rung in range(rungs)}))


@kernel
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


@inner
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


@inner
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


@inner
def _fingerprint(rows: Floats, needs: Ints, block: int) -> int:
    """Equal for blocks of one size and content. A chance match only costs a block."""
    mark = 0
    for at in range(MOST_SORTS):
        sort = needs[block, at, 0] + 7
        mark += needs[block, at, 1] * (sort * sort * sort * 7919 % 1_000_003)
    for axis in range(3):
        mark = (mark * 1_000_033 + int(rows[block, axis])) % 2_147_483_647
    return mark % _SEEN
