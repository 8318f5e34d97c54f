"""Symmetry breaking: (10a), (10b), (11b), and an order among the pieces of one item.

Any layout can be brought into this form at no cost in three steps, none of which undoes another:
mirror each bin's load within its extent, renumber the bins, renumber the pieces. That is why the
mirror is fixed only by pieces without a twin.
"""

import itertools
from collections import Counter

import pulp

from layout_studio.kinds.boxes.methods.exact_models import can_mirror
from layout_studio.kinds.boxes.methods.milp.frame import Box, Frame
from layout_studio.kinds.boxes.methods.milp.separation import Separation


def break_symmetry(frame: Frame, separation: Separation) -> None:
    counts = Counter(box.item for box in frame.boxes)
    singles = [box for box in frame.boxes if counts[box.item] == 1]
    singles.sort(key=lambda box: -frame.problem.items[box.item].volume)
    for a in (a for a in frame.axes if can_mirror(frame.instance, a)):
        if frame.one_bin and len(singles) > 1:
            frame.require(singles[0].center[a] <= singles[1].center[a])  # (10b)
        else:
            _first_in_lower_half(frame, separation, singles, a)
    _order_bins(frame)
    _order_twins(frame)


def _first_in_lower_half(frame: Frame, separation: Separation, boxes: list[Box], a: int) -> None:
    """(10a)"""
    for at, box in enumerate(boxes):
        half = pulp.lpSum(frame.rooms[k][a] / 2 * home for k, home in box.homes.items())
        earlier = pulp.lpSum(separation.of_pair(one, box).together for one in boxes[:at])
        frame.require(box.center[a] <= half + box.ceiling[a] * (earlier + 1 - box.placed))


def _order_bins(frame: Frame) -> None:
    """(11b), for the copies of a container in which nothing is locked."""
    for k, (one, following) in enumerate(itertools.pairwise(frame.bins)):
        if not (one.pinned or following.pinned) and one.container == following.container:
            frame.require(frame.used[k + 1] <= frame.used[k])
            if any(k in box.homes for box in frame.boxes):
                frame.require(frame.filled(k + 1) <= frame.filled(k))


def _order_twins(frame: Frame) -> None:
    for one, following in itertools.pairwise(box for box in frame.boxes if not box.lock):
        if one.item == following.item:
            frame.require(one.low[0] <= following.low[0])
            if frame.problem.maximises:
                frame.require(following.placed <= one.placed)
