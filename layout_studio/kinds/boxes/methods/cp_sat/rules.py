"""The rules other than support: walls, mass, zones, and the room between pieces."""

import itertools
import math
import operator
from collections.abc import Iterator
from typing import NamedTuple

from layout_studio.kinds.boxes.methods.cp_sat.variables import Bin, Box, Variable, Variables
from layout_studio.solving.run import Run

_MASS_PARTS = 2**40  # So fine that rounding stays within what the score allows.
_MASS_SLACK = 2**9


class Side(NamedTuple):
    """If `holds`, `after` lies at least `gap` cells beyond `before` on the axis."""

    before: Box
    after: Box
    axis: int
    gap: int
    holds: Variable


Sides = dict[frozenset[Box], list[Side]]


def add_rules(v: Variables, run: Run) -> Sides:
    for at, home in enumerate(v.bins):
        run.checkpoint()
        _hold(v, at, home)
        _limit_mass(v, at, home)
    if v.problem.containers_used is not None:
        v.model.add(sum(home.used for home in v.bins) == v.problem.containers_used)
    _avoid_zones(v)
    sides: Sides = {}
    for one, other in itertools.combinations(v.boxes, 2):
        run.checkpoint()
        if not (one.locked and other.locked):
            ways = [*_sides(v, one, other), *_sides(v, other, one)]
            v.model.add_bool_or(~v.together(one, other), *(way.holds for way in ways))
            sides[frozenset((one, other))] = ways
    return sides


def _hold(v: Variables, at: int, home: Bin) -> None:
    v.model.add_max_equality(home.used, [0, *(box.inside[at] for box in v.boxes)])
    for box in v.boxes:
        for high, reach in zip(box.high, home.reach, strict=True):
            v.model.add(high <= reach).only_enforce_if(box.inside[at])
        for shape, turned in zip(box.shapes, box.turned, strict=True):
            if any(map(operator.gt, shape, home.room)):
                v.model.add_bool_or(~turned, ~box.inside[at])
    for axis, reach in enumerate(home.reach):
        paid = v.instance.extent_rates[home.container, axis] and not v.problem.maximises
        most = home.room[axis] * home.used
        v.model.add(reach <= most if paid else reach == most)


def _limit_mass(v: Variables, at: int, home: Bin) -> None:
    limit = v.problem.containers[home.container].max_mass
    masses = [v.problem.items[box.item].mass for box in v.boxes]
    if limit is None or sum(masses) <= limit:
        return
    shares = [min(mass / limit, 2) if limit else 2 * bool(mass) for mass in masses]
    load = sum(
        math.floor(share * _MASS_PARTS) * box.inside[at]
        for share, box in zip(shares, v.boxes, strict=True)
    )
    v.model.add(load <= (_MASS_PARTS + _MASS_SLACK) * home.used)


def _avoid_zones(v: Variables) -> None:
    for zone, container in zip(v.problem.zones, v.instance.zone_homes, strict=True):
        starts, ends = v.zone_cells(zone)
        if any(map(operator.ge, zone.corner, v.instance.room[container])):
            continue
        for box in (box for box in v.boxes if not box.locked):
            ways = []
            for axis in v.axes:
                for clear in box.high[axis] <= starts[axis], box.low[axis] >= ends[axis]:
                    ways.append(v.flag())
                    v.model.add(clear).only_enforce_if(ways[-1])
            for home, inside in zip(v.bins, box.inside, strict=True):
                if home.container == container:
                    v.model.add_bool_or(~inside, *ways)


def _sides(v: Variables, before: Box, after: Box) -> Iterator[Side]:
    for axis, gap in enumerate(v.cells_up(v.instance.gap(before.item, after.item))):
        if before.least(axis) + gap + after.least(axis) <= v.span[axis]:
            holds = v.flag()
            v.model.add(before.high[axis] + gap <= after.low[axis]).only_enforce_if(holds)
            yield Side(before, after, axis, gap, holds)
