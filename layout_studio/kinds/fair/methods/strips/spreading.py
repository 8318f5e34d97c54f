"""Spreads spare room evenly over the aisles and the two margins, without losing a stand.

Each strip can slide over the neighbouring columns that hold as many stands. Measured by the
spare room to its left, the strips form a rising sequence between lower and upper limits. The
most even such sequence is a string pulled taut between those limits.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip


def spread(instance: Instance, strips: list[Strip]) -> list[Strip]:
    if not strips:
        return []
    packed = np.cumsum([0] + [instance.grid.pitch(strip.rows) for strip in strips])
    spare = instance.grid.columns + instance.grid.aisle - packed[-1]
    slides = np.array([_slide(instance.values[strip.rows], strip.column) for strip in strips])
    limits = np.vstack([(0, 0), slides - packed[:-1, None], (spare, spare)])
    lowest = np.maximum.accumulate(limits[:, 0])
    highest = np.minimum.accumulate(limits[::-1, 1])[::-1]
    room_to_left = np.floor(_taut_string(lowest, highest) + 0.5).astype(np.int64)
    columns = packed[:-1] + room_to_left[1:-1]
    return [Strip(j, strip.rows) for j, strip in zip(columns.tolist(), strips, strict=True)]


def _slide(values: Ints, column: int) -> tuple[int, int]:
    """The first and last of the unbroken columns around this one that are worth as much."""
    poorer = np.flatnonzero(values < values[column])
    split = np.searchsorted(poorer, column)
    first = poorer[split - 1] + 1 if split else 0
    return int(first), int(poorer[split] - 1 if split < len(poorer) else len(values) - 1)


def _taut_string(lowest: Ints, highest: Ints) -> Floats:
    """Pin the string where a straight line would break a limit most, then pull both halves."""
    string = lowest.astype(np.float64)
    spans = [(0, len(string) - 1)]
    while spans:
        first, last = spans.pop()
        span = slice(first, last + 1)
        line = np.linspace(string[first], string[last], last - first + 1)
        string[span] = np.clip(line, lowest[span], highest[span])
        excess = np.abs(string[span] - line)
        if excess.max() > 1e-9:
            pin = first + int(excess.argmax())
            spans += [(first, pin), (pin, last)]
    return string
