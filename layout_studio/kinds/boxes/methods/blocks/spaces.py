"""Free space as the list of the largest empty cuboids, which may overlap each other.

A row holds the lowest corner, the highest corner and the pressure that the floor bears.
"""

from layout_studio.core.geometry import Floats
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

HIGH, BEARS = 3, 6
SPACE_COLUMNS = 7


@allocating_kernel
def carve_all(spaces: Floats, count: int, boxes: Floats, least: Floats, grounded: bool) -> int:
    for at in range(len(boxes)):
        count = carve(spaces, count, boxes[at], least, grounded)
    return count


@inline_kernel
def carve(spaces: Floats, count: int, box: Floats, least: Floats, grounded: bool) -> int:
    """Takes the box out of the spaces and returns their new count.

    Spaces smaller than `least` are dropped, and if `grounded`, so are those above the box.
    """
    end, at = count, 0
    while at < count:
        apart = False
        for axis in range(3):
            apart |= (spaces[at, axis] >= box[HIGH + axis]) | (spaces[at, HIGH + axis] <= box[axis])
        if apart:
            at += 1
            continue
        for face in range(5 if grounded else 6):
            axis, beyond = face // 2, face % 2
            low = box[HIGH + axis] if beyond else spaces[at, axis]
            high = spaces[at, HIGH + axis] if beyond else box[axis]
            if high - low >= least[axis] and end < len(spaces) - 1:
                for column in range(SPACE_COLUMNS):
                    spaces[end, column] = spaces[at, column]
                spaces[end, axis], spaces[end, HIGH + axis] = low, high
                end += 1
        count, end = count - 1, end - 1
        for column in range(SPACE_COLUMNS):  # The untouched stay ahead of the new ones.
            spaces[at, column] = spaces[count, column]
            spaces[count, column] = spaces[end, column]
    return _drop_enclosed(spaces, count, end)


@inline_kernel
def _drop_enclosed(spaces: Floats, first: int, end: int) -> int:
    """Of the rows from `first` on, keeps those that lie in no other."""
    for at in range(end - 1, first - 1, -1):
        for other in range(end - 1, -1, -1):
            inside = other != at
            for axis in range(3):
                inside &= spaces[other, axis] <= spaces[at, axis]
                inside &= spaces[other, HIGH + axis] >= spaces[at, HIGH + axis]
            if inside:
                end -= 1
                for column in range(SPACE_COLUMNS):
                    spaces[at, column] = spaces[end, column]
                break
    return end


@inline_kernel
def most_cornered(spaces: Floats, count: int, walls: Floats, pulls: Floats) -> int:
    """The space nearest to a corner of the container, and the largest of those."""
    best, nearest, largest = 0, 1e300, 0.0
    for at in range(count):
        distance, volume = 0.0, 1.0
        for axis in range(3):
            distance += pulls[axis] * min(spaces[at, axis], walls[axis] - spaces[at, HIGH + axis])
            volume *= spaces[at, HIGH + axis] - spaces[at, axis]
        if distance < nearest or (distance == nearest and volume > largest):
            best, nearest, largest = at, distance, volume
    return best
