"""The free room of a bin as maximal spaces: empty boxes that cannot grow along any axis.

A piece fits exactly where it lies inside one of them. A box that is carved out replaces each space
that it cuts by the parts on its either side, axis by axis. A full list loses its smallest spaces,
which wastes room but breaks no rule.
"""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.cargo import HIGH, LOW
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def copy_box(source: Floats, row: int, target: Floats, to: int) -> None:
    for axis in range(source.shape[2]):
        target[to, LOW, axis] = source[row, LOW, axis]
        target[to, HIGH, axis] = source[row, HIGH, axis]


@allocating_kernel
def fit(
    spaces: Floats, row: int, size: Floats, aim: Floats, up: int, slack: float, box: Floats
) -> bool:
    """Set the box in the space, with its corner near `aim` and on the floor along `up`."""
    fits = True
    for axis in range(len(size)):
        first, last = spaces[row, LOW, axis], spaces[row, HIGH, axis] - size[axis]
        fits &= last >= first - slack
        box[LOW, axis] = first if axis == up else max(first, min(aim[axis], last))
        box[HIGH, axis] = box[LOW, axis] + size[axis]
    return fits


@allocating_kernel
def depth_in(boxes: Floats, row: int, box: Floats) -> float:
    """How far the two overlap, on the axis where that is least."""
    depth = np.inf
    for axis in range(box.shape[1]):
        depth = min(depth, boxes[row, HIGH, axis] - box[LOW, axis])
        depth = min(depth, box[HIGH, axis] - boxes[row, LOW, axis])
    return depth


@allocating_kernel
def carve(spaces: Floats, count: int, box: Floats, smallest: Floats, tolerance: float) -> int:
    """Take the box out of the first `count` spaces, and return how many there are then."""
    cut = touching = 0
    for row in range(count):  # Sorts them: those cut, those that only touch, and the rest.
        depth = depth_in(spaces, row, box)
        if depth >= -tolerance:
            _swap(spaces, row, touching)
            if depth > tolerance:
                _swap(spaces, touching, cut)
                cut += 1
            touching += 1
    parts = np.empty((2 * box.shape[1] * cut + 1, 2, box.shape[1]))
    found = 0
    for axis in range(box.shape[1]):
        for side in range(2):
            first = found  # Only parts on the same side of the box can hold one another.
            for row in range(cut):
                copy_box(spaces, row, parts, found)
                parts[found, 1 - side, axis] = box[side, axis]
                roomy = parts[found, HIGH, axis] - parts[found, LOW, axis] >= smallest[axis]
                if roomy and not _held(parts, found, spaces, cut, touching, tolerance):
                    found = _keep_maximal(parts, first, found, tolerance)
    for row in range(cut - 1, -1, -1):
        count -= 1
        copy_box(spaces, count, spaces, row)
    for row in range(found):
        if count == len(spaces):
            count = _thin_out(spaces)
        copy_box(parts, row, spaces, count)
        count += 1
    return count


@allocating_kernel
def _swap(boxes: Floats, one: int, other: int) -> None:
    for side in range(2):
        for axis in range(boxes.shape[2]):
            kept = boxes[one, side, axis]
            boxes[one, side, axis] = boxes[other, side, axis]
            boxes[other, side, axis] = kept


@allocating_kernel
def _held(boxes: Floats, row: int, others: Floats, first: int, end: int, tolerance: float) -> bool:
    """Whether the box lies inside one of a range of others."""
    held = False
    for other in range(first, end):
        excess = 0.0
        for axis in range(boxes.shape[2]):
            excess = max(excess, others[other, LOW, axis] - boxes[row, LOW, axis])
            excess = max(excess, boxes[row, HIGH, axis] - others[other, HIGH, axis])
        held |= excess <= tolerance
    return held


@allocating_kernel
def _keep_maximal(parts: Floats, first: int, new: int, tolerance: float) -> int:
    """Let the new part join those from `first` on, and return where they end."""
    if _held(parts, new, parts, first, new, tolerance):
        return new
    end = first
    for row in range(first, new + 1):
        if row == new or not _held(parts, row, parts, new, new + 1, tolerance):
            copy_box(parts, row, parts, end)
            end += 1
    return end


@allocating_kernel
def _thin_out(spaces: Floats) -> int:
    """Drop the smallest spaces, about one in eight, and return how many are left."""
    volumes = np.ones(len(spaces))
    for row in range(len(spaces)):
        for axis in range(spaces.shape[2]):
            volumes[row] *= spaces[row, HIGH, axis] - spaces[row, LOW, axis]
    small, count = np.inf, 0
    for row in range(0, len(spaces), len(spaces) // 7):
        small = min(small, volumes[row])
    for row in range(len(spaces)):
        if volumes[row] > small or row - count > len(spaces) // 4:
            copy_box(spaces, row, spaces, count)
            count += 1
    return count
