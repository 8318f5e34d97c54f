"""The skyline: a row (left end, level) for each stretch, between two walls as high as the sheet."""

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.skyline.instance import HEIGHT, WIDTH, X, Y
from layout_studio.solving.compiled import kernel

START, LEVEL = 0, 1


def outline_of(pattern: Ints, room: Ints) -> Ints:
    """The skyline over the pieces of a pattern."""
    lefts, rights = pattern[:, X], pattern[:, X] + pattern[:, WIDTH]
    edges = np.unique(np.concatenate([lefts, rights, [0, room[0]]]))
    levels = np.zeros(len(edges), np.int64)
    tops = pattern[:, Y] + pattern[:, HEIGHT]
    _cover(levels, edges.searchsorted(lefts), edges.searchsorted(rights), tops)
    levels[-1] = room[1]
    steps = np.diff(levels, prepend=-1) != 0
    steps[-1] = True
    return np.vstack([[0, room[1]], np.column_stack([edges[steps], levels[steps]])])


@kernel
def _cover(levels: Ints, firsts: Ints, ends: Ints, tops: Ints) -> None:
    for piece in range(len(tops)):
        for at in range(firsts[piece], ends[piece]):
            levels[at] = max(levels[at], tops[piece])


@kernel
def next_valley(sky: Ints, count: int, narrowest: bool) -> int:
    """The lowest stretch, or the narrowest between higher ones. 0 if the sheet is full."""
    best, least = 0, 1 << 62
    for at in range(1, count - 1):
        level = sky[at, LEVEL]
        if level < sky[at - 1, LEVEL] and level < sky[at + 1, LEVEL]:
            key = sky[at + 1, START] - sky[at, START] if narrowest else level
            if key < least:
                best, least = at, key
    return best


@kernel
def lift(sky: Ints, count: int, at: int, start: int, end: int, level: int) -> int:
    """Raise one end of a stretch, or all of it. Returns the new number of rows."""
    if end - start < sky[at + 1, START] - sky[at, START]:
        for row in range(count, at, -1):
            sky[row, START], sky[row, LEVEL] = sky[row - 1, START], sky[row - 1, LEVEL]
        count += 1
        if start == sky[at, START]:
            sky[at + 1, START] = end
        else:
            at += 1
            sky[at, START] = start
    sky[at, LEVEL] = level
    first = at if at > 1 and sky[at - 1, LEVEL] == level else at + 1
    after = at + 2 if at < count - 2 and sky[at + 1, LEVEL] == level else at + 1
    merged = after - first
    if merged:
        for row in range(after, count):
            sky[row - merged, START], sky[row - merged, LEVEL] = sky[row, START], sky[row, LEVEL]
    return count - merged
