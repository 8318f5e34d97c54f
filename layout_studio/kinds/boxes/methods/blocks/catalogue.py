"""The blocks to load: grids of one shape, and pairs of blocks that nearly fill their hull."""

import itertools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from layout_studio.core.geometry import Bools, Ints
from layout_studio.kinds.boxes.methods.blocks.grids import grids_for
from layout_studio.kinds.boxes.methods.blocks.instance import BlockInstance, Box
from layout_studio.kinds.boxes.methods.blocks.tuning import MOST_PAIRS, MOST_SORTS
from layout_studio.solving.compiled import inline_kernel, kernel

BLOCK_FIELDS = np.dtype(
    [
        ("sides", float, 3),
        ("priority", float),  # No score of the block exceeds it. It and `value` are set per load.
        ("value", float),
        ("mass", float),
        ("pressure", float),  # The most that it puts on the surface below.
        ("max_pressure", float),  # The most that its top may carry.
        ("top", float, 2),  # The sides of its flat top, which starts above its lowest corner.
        ("volume", float),  # Of its boxes.
        ("pieces", np.int32),
        ("first", np.int32),  # In a pair, block `second` lies beyond `first` along `axis`.
        ("second", np.int32),
        ("axis", np.int32),
    ]
)
NEED_FIELDS = np.dtype([("sort", np.int64), ("number", np.int64)])
_FINGERPRINTS = 1 << 17

Records = NDArray[Any]
Block = Any  # One record.


class _Limits(NamedTuple):
    """What a pair of blocks must keep to."""

    room: tuple[float, ...]
    payload: float
    least_fill: float
    full_support: bool


class Catalogue:
    """`needs` lists the boxes in each of the `blocks`, up to the first number that is 0."""

    def __init__(self, instance: BlockInstance, least_fill: float, most_joined: int) -> None:
        self.instance, self.grids = instance, grids_for(instance)
        count = len(self.grids)
        blocks = np.zeros(count + most_joined, BLOCK_FIELDS)
        needs = np.zeros((len(blocks), MOST_SORTS), NEED_FIELDS)
        self._describe_grids(blocks[:count], needs[:count, 0])
        if most_joined:
            room, payload = tuple(instance.room.tolist()), instance.payload
            limits = _Limits(room, payload, least_fill, instance.full_support)
            seen = np.zeros(_FINGERPRINTS, bool)
            count = _add_pairs(blocks, needs, count, instance.counts, limits, seen)
        widest = np.count_nonzero(needs["number"][:count].any(axis=0))
        self.blocks, self.needs = blocks[:count], needs[:count, :widest].copy()

    def _describe_grids(self, blocks: Records, needs: Records) -> None:
        instance, shapes, numbers = self.instance, self.grids[:, 0], self.grids[:, 1:]
        masses, layers = instance.masses[instance.sorts[shapes]], numbers[:, 2]
        pressures = masses / instance.areas[shapes]
        blocks["sides"] = sides = instance.sizes[shapes] * numbers
        blocks["top"], blocks["volume"] = sides[:, :2], sides.prod(axis=1)
        blocks["pieces"] = needs["number"] = numbers.prod(axis=1)
        blocks["mass"], blocks["pressure"] = masses * blocks["pieces"], pressures * layers
        blocks["max_pressure"] = instance.max_pressures()[shapes] - pressures * (layers - 1)
        needs["sort"] = instance.sorts[shapes]

    def boxes(self, block: int, corner: list[float]) -> Iterator[Box]:
        if block < len(self.grids):
            shape, *numbers = self.grids[block].tolist()
            lines = zip(corner, self.instance.sizes[shape].tolist(), numbers, strict=True)
            steps = ([low + side * at for at in range(number)] for low, side, number in lines)
            yield from zip(itertools.repeat(shape), itertools.product(*steps))
        else:
            pair, beyond = self.blocks[block], corner.copy()
            beyond[pair["axis"]] += float(self.blocks["sides"][pair["first"], pair["axis"]])
            yield from self.boxes(pair["first"], corner)
            yield from self.boxes(pair["second"], beyond)


@kernel
def _add_pairs(
    blocks: Records, needs: Records, count: int, supply: Ints, limits: _Limits, seen: Bools
) -> int:
    """Adds pairs to the first `count` blocks, and pairs of those. Returns the new count."""
    room, payload, least_fill, full_support = limits
    tried = one = 0
    for block in range(count):
        seen[_fingerprint(blocks[block], needs[block])] = True
    while one < count and tried < MOST_PAIRS:
        for other in range(one + 1):
            a, b = blocks[one].sides, blocks[other].sides
            x, y, z = max(a[0], b[0]), max(a[1], b[1]), max(a[2], b[2])
            largest = (blocks[one].volume + blocks[other].volume) / least_fill
            faces = y * z, x * z, x * y
            for axis in range(3):
                length = a[axis] + b[axis]
                if length * faces[axis] > largest or length > room[axis]:
                    continue
                if count == len(blocks):
                    return count
                first, second = (one, other) if a[0] * a[1] >= b[0] * b[1] else (other, one)
                tried, pair = tried + 10, blocks[count]
                if _add_needs(needs[first], needs[second], needs[count], supply):
                    stable = _join(blocks[first], blocks[second], pair, axis)
                    mark = _fingerprint(pair, needs[count])
                    if (stable or not full_support) and pair.mass <= payload and not seen[mark]:
                        pair.first, pair.second, pair.axis = first, second, axis
                        seen[mark] = True
                        count += 1
        one += 1
        tried += one
    return count


@inline_kernel
def _join(a: Block, b: Block, pair: Block, axis: int) -> bool:
    """Describes the pair. Returns whether it has a flat top and carries itself."""
    for side in range(3):
        one, other = a.sides[side], b.sides[side]
        pair.sides[side] = one + other if side == axis else max(one, other)
    pair.mass, pair.volume, pair.pieces = a.mass + b.mass, a.volume + b.volume, a.pieces + b.pieces
    if axis == 2:
        pair.top[0], pair.top[1] = b.top[0], b.top[1]
        pair.pressure = a.pressure + b.pressure
        pair.max_pressure = min(b.max_pressure, a.max_pressure - b.pressure)
        stable: bool = b.sides[0] <= a.top[0] and b.sides[1] <= a.top[1]
        return stable and b.pressure <= a.max_pressure
    pair.top[axis] = a.sides[axis] + b.top[axis]
    pair.top[1 - axis] = min(a.top[1 - axis], b.top[1 - axis])
    pair.pressure = max(a.pressure, b.pressure)
    pair.max_pressure = min(a.max_pressure, b.max_pressure)
    level: bool = a.sides[2] == b.sides[2]
    return level and a.top[axis] == a.sides[axis]


@inline_kernel
def _add_needs(first: Records, second: Records, both: Records, supply: Ints) -> bool:
    """Fills `both`. Returns whether there are so many boxes, and of few enough sorts."""
    for at in range(MOST_SORTS):
        both[at] = first[at]
    for entry in range(MOST_SORTS):
        need, at = second[entry], 0
        if need.number == 0:
            break
        while at < MOST_SORTS and both[at].number and both[at].sort != need.sort:
            at += 1
        if at == MOST_SORTS or both[at].number + need.number > supply[need.sort]:
            return False
        both[at].sort = need.sort
        both[at].number += need.number
    return True


@inline_kernel
def _fingerprint(block: Block, needs: Records) -> int:
    """A hash of size and content, to skip repeats. A chance match only loses a block."""
    mark = 0
    for at in range(MOST_SORTS):
        sort = needs[at].sort + 7
        mark += needs[at].number * (sort * sort * sort * 7919 % 1_000_003)
    for axis in range(3):
        mark = (mark * 1_000_033 + int(block.sides[axis])) % 2_147_483_647
    return mark % _FINGERPRINTS
