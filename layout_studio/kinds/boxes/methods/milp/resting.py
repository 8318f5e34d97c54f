"""With z and a time axis, a box off the floor rests on a box or a zone for all of its stay.

The paper has no such rule. This form asks for more than the score does: one carrier for the whole
stay, with a clear overlap. So its layouts are valid, but its optimum is no bound.
"""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pulp

from layout_studio.kinds.boxes.methods.milp.frame import Box, Frame
from layout_studio.kinds.boxes.methods.milp.tuning import RESTING_OVERLAP
from layout_studio.solving.linear import Expression, Variable


def require_resting(frame: Frame, checkpoint: Callable[[], None]) -> None:
    up, hanging = frame.problem.axes.index("z"), frame.instance.unsupported_locks
    overlaps = (RESTING_OVERLAP * np.min([box.shortest for box in frame.boxes], axis=0)).tolist()
    for at, top in enumerate(frame.boxes):
        checkpoint()
        if not top.lock or at in hanging:
            grounded = frame.binary(f"grounded_{top.name}")
            frame.require(top.low[up] <= top.ceiling[up] * (1 - grounded))
            frame.require(grounded + pulp.lpSum(_rests(frame, top, up, overlaps)) >= top.placed)


def _rests(frame: Frame, top: Box, up: int, overlaps: list[float]) -> Iterator[Variable]:
    """For each box and zone, the binary that says that `top` rests on it."""

    def rest_on(
        name: str, low: Sequence[Expression], high: Sequence[Expression], gap: float
    ) -> Variable:
        rests = frame.binary(f"rests_{top.name}_{name}")
        for a in frame.axes:
            if a == up:
                excesses = top.low[a] - high[a] - gap, high[a] + gap - top.low[a]
            elif a == frame.problem.time_axis:
                excesses = low[a] - top.low[a], top.high[a] - high[a]
            else:
                excesses = top.low[a] + overlaps[a] - high[a], low[a] + overlaps[a] - top.high[a]
            for excess in excesses:
                frame.require(excess <= _most(excess) * (1 - rests))
        return rests

    for under in frame.boxes:
        if under is not top and top.homes.keys() & under.homes.keys():
            gap = frame.scale(frame.instance.gap(under.item, top.item))[up]
            rests = rest_on(under.name, under.low, under.high, gap)
            for k, home in top.homes.items():
                frame.require(rests <= 1 - home + under.homes.get(k, 0))
            yield rests
    for at, zone in enumerate(frame.problem.zones):
        container = frame.instance.zone_homes[at]
        ends = frame.scale(np.add(zone.corner, zone.size))
        rests = rest_on(f"zone_{at}", frame.scale(zone.corner), ends, 0.0)
        homes = (home for k, home in top.homes.items() if frame.bins[k].container == container)
        frame.require(rests <= pulp.lpSum(homes))
        yield rests


def _most(excess: Expression) -> float:
    """The big-M: what the excess can be at the most."""
    terms = (rate * (one.upBound if rate > 0 else one.lowBound) for one, rate in excess.items())
    return max(0.0, float(excess.constant + sum(terms)))
