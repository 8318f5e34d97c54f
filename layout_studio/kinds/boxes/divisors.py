"""Units of which some numbers are all whole multiples."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from layout_studio.core.geometry import Floats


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


def decimal_unit(values: Floats) -> float | None:
    """The largest number that all values are multiples of, if they have at most four decimals."""
    scaled = values * 1e4
    whole = scaled.round()
    if not 0 < whole.max() < 2**50 or not np.allclose(scaled, whole, rtol=1e-12, atol=0):
        return None
    return float(np.gcd.reduce(whole.astype(np.int64))) / 1e4
