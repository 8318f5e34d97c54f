"""Objective (2), with its extents (8) and distances (9). Without them it is objective (1)."""

from collections.abc import Iterator

import pulp

from layout_studio.kinds.boxes.methods.instance import Tie
from layout_studio.kinds.boxes.methods.milp.frame import Box, Frame
from layout_studio.kinds.boxes.methods.milp.separation import Parting, Separation
from layout_studio.solving.linear import Expression


def total_cost(frame: Frame, separation: Separation) -> Expression:
    """In the problem's units. For the goal "fill" it is minus the value loaded."""
    problem = frame.problem
    if problem.maximises:
        return pulp.lpSum(
            -problem.items[box.item].worth * _share(frame, f"loaded_{box.name}", box.placed)
            for box in frame.boxes
        )
    terms = [*_bin_costs(frame), *_position_costs(frame)]
    boxes = {box.item: box for box in frame.boxes}
    for index, tie in enumerate(frame.instance.ties):
        if tie.item in boxes and (tie.zone is not None or tie.other_item in boxes):
            terms += _link_costs(frame, separation, boxes, tie, index)
    return pulp.lpSum(terms)


def _share(frame: Frame, name: str, amount: Expression) -> Expression:
    """One variable for an amount from 0 to 1, so that its rate stands in the objective once."""
    share = frame.real(name, 0, 1)
    frame.require(share == amount)
    return share


def _bin_costs(frame: Frame) -> Iterator[Expression]:
    for k, one in enumerate(frame.bins):
        yield frame.problem.containers[one.container].cost * frame.used[k]
        for a, rate in enumerate(frame.instance.extent_rates[one.container].tolist()):
            if rate:
                yield rate * frame.units[a] * _extent(frame, k, a)


def _extent(frame: Frame, k: int, a: int) -> Expression:
    boxes = [box for box in frame.boxes if k in box.homes]
    longest = max((box.ceiling[a] for box in boxes), default=0.0)
    extent = frame.real(f"extent_{k}_{a}", 0, longest)
    for box in boxes:
        frame.require(extent >= box.high[a] - box.ceiling[a] * (1 - box.homes[k]))  # (8a)
    # (8b) holds for any number of bins once it counts only what is in this one.
    frame.require(extent >= frame.rooms[k][a] * frame.filled(k))
    return extent


def _position_costs(frame: Frame) -> Iterator[Expression]:
    for box in frame.boxes:
        for a, rate in enumerate(frame.instance.position_rates[box.item].tolist()):
            if rate:
                yield rate * frame.units[a] * box.center[a]


def _link_costs(
    frame: Frame, separation: Separation, boxes: dict[int, Box], tie: Tie, index: int
) -> Iterator[Expression]:
    box = boxes[tie.item]
    if tie.zone is not None:
        parting = separation.of_zone(box, tie.zone)
        ends = floor = ceiling = frame.scale(frame.problem.zones[tie.zone].center)
    else:
        assert tie.other_item is not None
        other = boxes[tie.other_item]
        parting = separation.of_pair(box, other)
        ends, floor, ceiling = other.center, other.floor, other.ceiling
        _together_only_in_one_bin(frame, box, other, parting)
    if tie.split_cost:
        yield tie.split_cost * _share(frame, f"split_{index}", 1 - parting.together)
    for a, rate in enumerate(tie.rates):
        if rate:
            big = max(box.ceiling[a] - floor[a], ceiling[a] - box.floor[a])
            distance = frame.real(f"distance_{index}_{a}", 0, big)
            waived = big * (1 - parting.together)
            frame.require(distance >= box.center[a] - ends[a] - waived)
            frame.require(distance >= ends[a] - box.center[a] - waived)
            # The last row of (9), for each axis by itself, which is tighter.
            least = pulp.lpSum(way.apart * way.chosen for way in parting.ways if way.axis == a)
            frame.require(distance >= least)
            yield rate * frame.units[a] * distance


def _together_only_in_one_bin(frame: Frame, one: Box, other: Box, parting: Parting) -> None:
    """(4e) bounds G only from below, which would let a split link dodge its `split_cost`."""
    if not frame.one_bin:
        for k, home in one.homes.items():
            frame.require(parting.together <= 1 - home + other.homes.get(k, 0))
