"""Lengths as whole numbers of cells.

Once it is settled which side of each other the items lie on, every rule bounds a difference of
two coordinates. So some best layout lies on any grid that holds all of the lengths, and the half
sizes of linked items. Where that grid would be too fine, lengths are rounded to the safe side.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from layout_studio.kinds.boxes.methods.cp_sat import tuning
from layout_studio.kinds.boxes.methods.divisors import common_unit
from layout_studio.kinds.boxes.methods.instance import Instance, Tie


@dataclass(frozen=True)
class Grid:
    """The cells along one axis. `noise`, in cells, is too little to round for."""

    cell: float
    exact: bool
    noise: float

    @classmethod
    def along(cls, instance: Instance, axis: int, parts: int = 1) -> Self:
        """`parts` splits the cells of a coarse exact grid."""
        longest, noise = float(instance.room[:, axis].max()), instance.tolerance / 100
        unit = common_unit(_lengths(instance, axis), longest / tuning.MOST_CELLS, noise)
        cell = unit or _rounded_cell(instance, axis, longest)
        if longest / cell * parts <= tuning.ROUNDED_CELLS:
            cell /= parts
        return cls(cell, unit is not None, min(2 * instance.tolerance / cell, 0.25))

    def up(self, length: float) -> int:
        return math.ceil(min(length / self.cell, 4 * tuning.MOST_CELLS) - self.noise)

    def down(self, length: float) -> int:
        return math.floor(min(length / self.cell, 4 * tuning.MOST_CELLS) + self.noise)


def _rounded_cell(instance: Instance, axis: int, longest: float) -> float:
    """Small beside the items too, and a whole fraction of the longest container."""
    sides = (turn[axis] for turns in instance.turns for turn in turns)
    wanted = math.ceil(100 * longest / min(sides, default=longest))
    return longest / min(max(wanted, tuning.ROUNDED_CELLS), tuning.MOST_CELLS)


def paid_ties(instance: Instance) -> list[Tie]:
    return [] if instance.problem.maximises else instance.ties


def _lengths(instance: Instance, axis: int) -> Iterator[float]:
    problem = instance.problem
    longest = float(instance.room[:, axis].max())
    ties = [tie for tie in paid_ties(instance) if tie.rates[axis]]
    linked = {item for tie in ties for item in (tie.item, tie.other_item)}
    for item, turns in enumerate(instance.turns):
        yield from (turn[axis] / (2 if item in linked else 1) for turn in turns)
    yield problem.clearances[axis]
    yield from (gap[axis] for gap in instance.gaps.values())
    yield from (piece.corner[axis] for piece in instance.locked)
    for zone in problem.zones:
        edges = zone.corner[axis], zone.corner[axis] + zone.size[axis]
        yield from (edge for edge in edges if 0 < edge < longest)
    yield from (problem.zones[tie.zone].center[axis] for tie in ties if tie.zone is not None)
    # The far wall matters only where something draws items towards it.
    if ties or problem.support or (instance.position_rates[:, axis] < 0).any():
        yield from instance.room[:, axis].tolist()
