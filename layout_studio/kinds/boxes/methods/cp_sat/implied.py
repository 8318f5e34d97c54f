"""Constraints that the rules imply, which let CP-SAT reason about many pieces at once."""

import itertools
import math

from layout_studio.kinds.boxes.methods.cp_sat import tuning
from layout_studio.kinds.boxes.methods.cp_sat.rules import Sides
from layout_studio.kinds.boxes.methods.cp_sat.variables import Bin, Box, Cells, Variables

_LARGEST_SECTION = 2**28  # Larger ones are scaled down, or volumes would overflow.


def add_implied(v: Variables, sides: Sides) -> None:
    # Rounded outwards, locked pieces may overlap each other.
    boxes = [box for box in v.boxes if v.exact or not box.locked]
    for at, home in enumerate(v.bins):
        if min(home.room) > 0:
            _share_bin(v, boxes, at, home)
    if len(v.axes) == 1 and v.all_in_one_bin and 1 < len(boxes) <= tuning.MOST_IN_A_SEQUENCE:
        _sequence(v, boxes, sides)


def _share_bin(v: Variables, boxes: list[Box], at: int, home: Bin) -> None:
    intervals = [
        {
            box: v.model.new_optional_interval_var(
                box.low[axis], box.size[axis], box.high[axis], box.inside[at], ""
            )
            for box in boxes
        }
        for axis in v.axes
    ]
    if len(v.axes) == 2:
        v.model.add_no_overlap_2d(*(list(along.values()) for along in intervals))
    for axis in v.axes:
        wide = [box for box in boxes if _blocks_section(box, home, axis)]
        v.model.add_no_overlap(intervals[axis][box] for box in wide)
        v.model.add(sum(box.least(axis) * box.inside[at] for box in wide) <= home.reach[axis])
        if len(v.axes) > 1:
            _share_section(v, intervals[axis], at, axis)


def _blocks_section(box: Box, home: Bin, axis: int) -> bool:
    """Whether it is over half as wide as the bin on all other axes, however it is turned."""
    return all(2 * box.least(a) > room for a, room in enumerate(home.room) if a != axis)


def _share_section(v: Variables, intervals: dict[Box, object], at: int, axis: int) -> None:
    """The pieces that a cut across the axis meets fit into that cut, and so do their volumes."""
    home = v.bins[at]
    whole = _section(home.room, axis)
    capacity = min(whole, _LARGEST_SECTION)
    demands, volumes = [], []
    for box in intervals:
        parts = [min(_section(s, axis) * capacity // whole, capacity) for s in box.shapes]
        demand = v.model.new_int_var(min(parts), max(parts), "")
        v.model.add(demand == sum(p * t for p, t in zip(parts, box.turned, strict=True)))
        demands.append(demand)
        least = min(part * shape[axis] for part, shape in zip(parts, box.shapes, strict=True))
        volumes.append(least * box.inside[at])
    v.model.add(sum(volumes) <= capacity * home.reach[axis])
    if v.problem.maximises or not v.instance.ties:  # Linked items have room to spare as a rule.
        v.model.add_cumulative(list(intervals.values()), demands, capacity)


def _section(shape: Cells, axis: int) -> int:
    return math.prod(side for other, side in enumerate(shape) if other != axis)


def _sequence(v: Variables, boxes: list[Box], sides: Sides) -> None:
    """On one axis the pieces form a tour, and the gaps between neighbours add to the extent."""
    if not v.instance.gaps or v.instance.locked:
        return
    nodes = {box: node for node, box in enumerate(boxes, 1)}
    arcs = [(*ends, v.flag()) for node in nodes.values() for ends in ((0, node), (node, 0))]
    length = sum(box.size[0] for box in boxes)
    for side in itertools.chain.from_iterable(sides.values()):
        follows = v.flag()
        v.model.add_implication(follows, side.holds)
        arcs.append((nodes[side.before], nodes[side.after], follows))
        length += side.gap * follows
    v.model.add_circuit(arcs)
    v.model.add(length <= v.bins[0].reach[0])
