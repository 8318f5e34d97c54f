"""Which placed items rest on which."""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.scoring.placed import Placed


class Contacts(NamedTuple):
    """For each contact: the rows above and below, and the share of the upper one's base."""

    top: Ints
    under: Ints
    shares: Floats


def contacts_among(placed: Placed, *, lasting: bool = True) -> Contacts:
    """For a problem with a z axis. A `lasting` contact holds for all of the upper item's time."""
    problem, low, high = placed.problem, placed.low, placed.high
    up, time, tolerance = problem.up_axis, problem.time_axis, placed.tolerance
    top, under = placed.neighbours_both_ways
    carries = np.abs(low[top, up] - high[under, up]) <= tolerance
    if time is not None and lasting:
        carries &= low[under, time] <= low[top, time] + tolerance
        carries &= high[under, time] >= high[top, time] - tolerance
    top, under = top[carries], under[carries]
    shared = np.minimum(high[top], high[under]) - np.maximum(low[top], low[under])
    shares = np.clip(shared / placed.sizes[top], 0, 1)[:, problem.base_axes].prod(axis=1)
    real = (np.delete(shared, up or 0, axis=1) > tolerance).all(axis=1)
    return Contacts(top[real], under[real], shares[real])


def loading_order(placed: Placed) -> Ints:
    """The rows, bin by bin and from the far wall at 0, each after all that it rests on."""
    problem, low = placed.problem, placed.low.round(placed.problem.decimals - 1)
    top, under, _ = contacts_among(placed)
    depths, heights = low[:, problem.base_axes[0]].copy(), low[:, problem.up_axis]
    for at in np.argsort(heights[top], kind="stable").tolist():
        depths[top[at]] = max(depths[top[at]], depths[under[at]])
    return np.lexsort((*low.T[::-1], heights, depths, placed.bin_of))
