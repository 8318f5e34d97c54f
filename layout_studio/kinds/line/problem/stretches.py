"""The free stretches of a line between the intervals that are taken."""

import numpy as np

from layout_studio.core.geometry import Floats


def stretches_between(
    lows: Floats, highs: Floats, first: float, last: float
) -> tuple[Floats, Floats]:
    """The starts and ends, from left to right. Between overlapping intervals, end < start."""
    order = np.argsort(lows)
    starts = np.maximum.accumulate(np.append(first, highs[order]))
    ends = np.minimum(np.append(lows[order], last), last)
    return starts, ends
