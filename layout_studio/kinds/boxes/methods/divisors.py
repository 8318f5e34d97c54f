"""Units of which some numbers are all whole multiples."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from layout_studio.core.geometry import Floats

_MOST_PARTS = 10**9


def common_unit(numbers: Iterable[float], finest: float, noise: float) -> float | None:
    """The largest number, if any from `finest` up, of which all are multiples to within `noise`."""
    sizes = sorted({abs(number) for number in numbers if abs(number) > noise})
    if not sizes:
        return None
    parts = 1
    for size in sizes:
        ratio = Fraction(size / sizes[0]).limit_denominator(10**6)
        parts = math.lcm(parts, ratio.denominator)
        if abs(ratio * sizes[0] - size) > noise or sizes[0] / parts < finest:
            return None
    return sizes[0] / parts


def exact_unit(values: Floats) -> float | None:
    """Like `common_unit`, but each value is a multiple to its own last digits, at any scale."""
    if not (positive := values[values > 0]).size:
        return None
    least, parts = float(positive.min()), 1
    while parts <= _MOST_PARTS:
        multiples = positive / least * parts
        odd = multiples[np.abs(multiples - multiples.round()) > 1e-13 * multiples]
        if not odd.size:
            return least / parts
        finer = Fraction(odd.min()).limit_denominator(10**6).denominator
        if finer == 1:
            break
        parts *= finer
    return None
