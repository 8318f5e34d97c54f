"""Free room as maximal spaces: empty boxes that cannot grow along any axis, and may overlap.

Something fits exactly where it lies inside one of them. A box that is carved out replaces each
space that it cuts by the parts on its either side, axis by axis (Lai and Chan's difference
process). That takes one look at each space, and a comparison of each part with its neighbours.

A box or a space is a row: the lowest corner, the highest corner, and then any columns of the
caller's, which a part inherits. These kernels are inlined, so a constant `axes` unrolls the loops.
"""

from layout_studio.core.geometry import Floats
from layout_studio.solving.compiled import inline_kernel


@inline_kernel
def carve(
    spaces: Floats, count: int, box: Floats, least: Floats, axes: int, faces: int, tolerance: float
) -> int:
    """Take the box out of the first `count` spaces, and return how many there are then.

    Parts are made at the box's first `faces` faces: before it and beyond it on axis 0, and so on.
    Those shorter than `least` are dropped. So are those that the array has no room for, which
    wastes room but never frees any. Its last row always stays unused.
    """
    cut = touching = 0
    for row in range(count):  # Sorts them: those cut, those that only touch, and the rest.
        depth = 1e300
        for axis in range(axes):
            depth = min(depth, spaces[row, axes + axis] - box[axis])
            depth = min(depth, box[axes + axis] - spaces[row, axis])
        if depth >= -tolerance:
            _swap_rows(spaces, row, touching)
            if depth > tolerance:
                _swap_rows(spaces, touching, cut)
                cut += 1
            touching += 1
    end = count
    for face in range(faces):
        axis, first = face >> 1, end  # Only parts at the same face can hold one another.
        for row in range(cut):
            low = box[axes + axis] if face & 1 else spaces[row, axis]
            high = spaces[row, axes + axis] if face & 1 else box[axis]
            if high - low >= least[axis] and end < len(spaces) - 1:
                copy_row(spaces, row, spaces, end)
                spaces[end, axis], spaces[end, axes + axis] = low, high
                end += not is_held(spaces, end, spaces, cut, touching, axes, tolerance)
        for row in range(end - 1, first - 1, -1):
            if is_held(spaces, row, spaces, first, row, axes, tolerance) or is_held(
                spaces, row, spaces, row + 1, end, axes, tolerance
            ):
                end -= 1
                copy_row(spaces, end, spaces, row)
    for row in range(cut - 1, -1, -1):
        end -= 1
        copy_row(spaces, end, spaces, row)
    return end


@inline_kernel
def is_held(
    boxes: Floats, row: int, spaces: Floats, first: int, end: int, axes: int, tolerance: float
) -> bool:
    """Whether the box in that row lies inside one of the spaces from `first` up to `end`."""
    for other in range(first, end):
        inside = True
        for axis in range(axes):
            inside &= spaces[other, axis] <= boxes[row, axis] + tolerance
            inside &= spaces[other, axes + axis] >= boxes[row, axes + axis] - tolerance
        if inside:
            return True
    return False


@inline_kernel
def copy_row(source: Floats, row: int, target: Floats, to: int) -> None:
    for column in range(source.shape[1]):
        target[to, column] = source[row, column]


@inline_kernel
def _swap_rows(rows: Floats, one: int, other: int) -> None:
    for column in range(rows.shape[1]):
        rows[one, column], rows[other, column] = rows[other, column], rows[one, column]
