"""The `support` rule, which the paper does not have.

A box stands on the floor or on carriers: boxes in its bin that end where it starts and last for
all of its time. A carrier covers a share of each side of the base, and of the base itself their
product. For a base with several sides that is not linear, so there are two models. The strict one
takes a lower bound of the product, and its layouts are valid. The lenient one takes an upper
bound, and its bounds are valid.
"""

import math
from collections.abc import Callable

import pulp

from layout_studio.kinds.boxes.methods.milp.frame import Box, Frame
from layout_studio.kinds.boxes.methods.milp.separation import Separation
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.linear import Variable


def is_linear(problem: BoxesProblem) -> bool:
    """Whether the strict and the lenient model are the same."""
    return not problem.support or problem.up_axis is None or len(problem.base_axes) < 2


def require_support(
    frame: Frame, separation: Separation, checkpoint: Callable[[], None], *, strict: bool
) -> None:
    if (up := frame.problem.up_axis) is None or not frame.problem.support:
        return
    tolerance = 10 * frame.instance.tolerance
    for top in frame.boxes:
        checkpoint()
        if top.lock and top.lock.corner[up] <= tolerance:
            continue
        grounded = frame.binary(f"grounded_{top.name}")
        frame.require(top.low[up] <= top.ceiling[up] * (1 - grounded))
        shares = [grounded, 1 - top.placed]
        for under in frame.boxes:
            if top.lock and under.lock:
                shares.append(_locked_share(frame, top, under, up))
            elif under is not top and top.homes.keys() & under.homes.keys():
                carries = _carries(frame, top, under, up)
                frame.require(carries <= separation.of_pair(top, under).together)
                shares.append(_share(frame, top, under, carries, strict=strict))
        frame.require(pulp.lpSum(shares) >= frame.problem.support)


def _carries(frame: Frame, top: Box, under: Box, up: int) -> Variable:
    carries = frame.binary(f"carries_{under.name}_{top.name}")
    for k, home in top.homes.items():
        frame.require(carries <= 1 - home + under.homes.get(k, 0))
    excesses = [(up, top.low[up] - under.high[up]), (up, under.high[up] - top.low[up])]
    if (t := frame.problem.time_axis) is not None:
        excesses += [(t, under.low[t] - top.low[t]), (t, top.high[t] - under.high[t])]
    for a, excess in excesses:
        frame.require(excess <= max(top.ceiling[a], under.ceiling[a]) * (1 - carries))
    return carries


def _share(frame: Frame, top: Box, under: Box, carries: Variable, *, strict: bool) -> Variable:
    base = frame.problem.base_axes
    widest = max(math.prod(size[a] for a in base) for size in under.turns)
    narrowest = min(math.prod(size[a] for a in base) for size in top.turns)
    share = frame.real(f"share_{under.name}_{top.name}", 0, min(1, widest / narrowest))
    frame.require(share <= carries)
    sides = [_side_share(frame, top, under, carries, a) for a in base]
    for side in sides:
        frame.require(share <= side)
    if strict and len(sides) > 1:
        frame.require(share <= pulp.lpSum(sides) - (len(sides) - 1) * carries)
    return share


def _side_share(frame: Frame, top: Box, under: Box, carries: Variable, a: int) -> Variable:
    name, big = f"{under.name}_{top.name}_{a}", max(top.ceiling[a], under.ceiling[a])
    overlap, share = frame.real(f"overlap_{name}", 0, big), frame.real(f"side_{name}", 0, 1)
    frame.require(overlap <= under.high[a] - under.low[a])
    frame.require(overlap <= under.high[a] - top.low[a] + big * (1 - carries))
    frame.require(overlap <= top.high[a] - under.low[a] + big * (1 - carries))
    for size, turn in top.turns.items():
        frame.require(size[a] / frame.units[a] * (share - 1 + turn) <= overlap)
    return share


def _locked_share(frame: Frame, top: Box, under: Box, up: int) -> float:
    def overlap(a: int) -> float:
        return min(top.ceiling[a], under.ceiling[a]) - max(top.floor[a], under.floor[a])

    slack = frame.scale([10 * frame.instance.tolerance for _ in frame.axes])
    touches = abs(top.floor[up] - under.ceiling[up]) <= slack[up]
    t = frame.problem.time_axis
    lasts = t is None or overlap(t) >= top.shortest[t] - slack[t]
    if not (touches and lasts and top.homes.keys() == under.homes.keys()):
        return 0.0
    return math.prod(max(0.0, overlap(a)) / top.shortest[a] for a in frame.problem.base_axes)
