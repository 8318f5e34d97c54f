"""The model's bins and boxes: space (3), orientation (5) and (6), containers (7), and mass.

A box is held by its lowest corner. It picks one of its allowed turns, which takes the place of
the paper's matrix B and covers `upright` too. A locked piece is a box whose variables are fixed.
"""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pulp

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.exact_models import bins_needed
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.milp.tuning import SHORTEST_SIDE
from layout_studio.kinds.boxes.methods.supply import placeable
from layout_studio.solving.linear import Expression, Values, Variable, model_unit, new_model

Sides = tuple[float, ...]


class Bin(NamedTuple):
    """One copy of a container. It is `pinned` if something is locked in it."""

    container: int
    copy: int
    pinned: bool


@dataclass(eq=False)
class Box:
    """One piece. `homes` is the paper's beta by bin; `floor` and `ceiling` give every big-M."""

    name: str
    item: int
    lock: Piece | None
    turns: dict[Sides, Variable]
    homes: dict[int, Variable]
    shortest: list[float]
    floor: list[float]
    ceiling: list[float]
    low: list[Variable] = field(default_factory=list)
    high: list[Expression] = field(default_factory=list)
    center: list[Expression] = field(default_factory=list)

    @property
    def placed(self) -> Expression:
        return pulp.lpSum(self.homes.values())


class Frame:
    """Each axis has a unit that suits HiGHS. A model `for_export` keeps the problem's own."""

    def __init__(self, instance: Instance, *, for_export: bool) -> None:
        self.instance, self.problem = instance, instance.problem
        self.model = new_model("boxes")
        self.axes = range(self.problem.dimensions)
        self.units = [1.0 if for_export else model_unit(side) for side in instance.room.max(axis=0)]
        self.bins = [Bin(*one) for one in bins_needed(instance)]
        self.rooms = [self.scale(instance.room[one.container]) for one in self.bins]
        self.used = [self.binary(f"used_{k}") for k in range(len(self.bins))]
        self.boxes: list[Box] = []
        for piece in instance.locked:
            self._add_locked(piece)
        for item, count in enumerate(placeable(instance).tolist()):
            for _ in range(count):
                self._add_free(item)
        self._use_bins()

    @property
    def one_bin(self) -> bool:
        """Whether all pieces are sure to lie in the same bin."""
        alone = len(self.bins) == 1 or self.problem.containers_used == 1
        return alone and not self.problem.maximises

    @property
    def resolves_items(self) -> bool:
        """Whether each side is long enough, beside the containers, for the tolerances of HiGHS."""
        return all(side >= SHORTEST_SIDE for box in self.boxes for side in box.shortest)

    def scale(self, lengths: Iterable[float]) -> list[float]:
        return [float(length / unit) for length, unit in zip(lengths, self.units, strict=True)]

    def binary(self, name: str) -> Variable:
        return self.model.add_variable(name, 0, 1, "Integer")

    def real(self, name: str, low: float, high: float) -> Variable:
        return self.model.add_variable(name, low, high)

    def require(self, constraint: object) -> None:
        self.model += constraint

    def load(self, k: int, amounts: Sequence[float]) -> Expression:
        """The total in bin k of an amount given per item."""
        return pulp.lpSum(amounts[box.item] * box.homes[k] for box in self.boxes if k in box.homes)

    def filled(self, k: int) -> Expression:
        """The share of the bin's volume that is taken."""
        room = math.prod(self.problem.containers[self.bins[k].container].size)
        return self.load(k, [item.volume / room for item in self.problem.items])

    def pieces(self, values: Values) -> list[Piece]:
        """The unlocked pieces that a solution places."""
        pieces = []
        for box in self.boxes:
            homes = [self.bins[k] for k, home in box.homes.items() if values(home) > 0.5]
            if homes and not box.lock:
                size = next(sides for sides, turn in box.turns.items() if values(turn) > 0.5)
                corner = tuple(values(box.low[a]) * self.units[a] for a in self.axes)
                pieces.append(Piece(box.item, homes[0].container, homes[0].copy, corner, size))
        return pieces

    def _add_locked(self, piece: Piece) -> None:
        name = str(len(self.boxes))
        k = self.bins.index(Bin(piece.container, piece.copy, pinned=True))
        sure = self.real(f"in_{name}_{k}", 1, 1)
        floor, ceiling = self.scale(piece.corner), self.scale(np.add(piece.corner, piece.size))
        sides = self.scale(piece.size)
        box = Box(name, piece.item, piece, {piece.size: sure}, {k: sure}, sides, floor, ceiling)
        self._add(box, floor)

    def _add_free(self, item: int) -> None:
        name, instance = str(len(self.boxes)), self.instance
        fitting = {
            k: sizes
            for k, one in enumerate(self.bins)
            if (sizes := _fitting_turns(instance, item, instance.room[one.container]))
        }
        homes = {k: self.binary(f"in_{name}_{k}") for k in fitting}
        sizes = list(dict.fromkeys(itertools.chain(*fitting.values())))
        turns = {size: self.binary(f"turn_{name}_{at}") for at, size in enumerate(sizes)}
        shortest = self.scale(np.min(sizes, axis=0))
        ceiling = np.max([self.rooms[k] for k in homes], axis=0).tolist()
        box = Box(name, item, None, turns, homes, shortest, [0.0 for _ in self.axes], ceiling)
        self._add(box, [max(0.0, ceiling[a] - shortest[a]) for a in self.axes])
        self.require(pulp.lpSum(turns.values()) == 1)
        self.require(box.placed <= 1 if self.problem.maximises else box.placed == 1)
        for a in self.axes:
            less = pulp.lpSum((ceiling[a] - self.rooms[k][a]) * homes[k] for k in homes)
            self.require(box.high[a] + less <= ceiling[a])  # (3)

    def _add(self, box: Box, latest: list[float]) -> None:
        for a in self.axes:
            low = self.real(f"corner_{box.name}_{a}", box.floor[a], latest[a])
            side = box.shortest[a] + pulp.lpSum(
                extra * turn
                for size, turn in box.turns.items()
                if (extra := size[a] / self.units[a] - box.shortest[a])
            )
            box.low.append(low)
            box.high.append(low + side)
            box.center.append(low + 0.5 * side)
        self.boxes.append(box)

    def _use_bins(self) -> None:
        masses = [item.mass for item in self.problem.items]
        for k, (one, used) in enumerate(zip(self.bins, self.used, strict=True)):
            homes = [box.homes[k] for box in self.boxes if k in box.homes]
            for home in homes:
                self.require(home <= used)  # (7a), piece by piece, which is tighter
            self.require(used <= pulp.lpSum(homes))
            self.require(self.filled(k) <= used)  # (11a)
            if (limit := self.problem.containers[one.container].max_mass) is not None:
                unit = model_unit(limit or max(masses))
                self.require(self.load(k, [mass / unit for mass in masses]) <= limit / unit * used)
        if self.bins and self.problem.containers_used is not None:
            self.require(pulp.lpSum(self.used) == self.problem.containers_used)  # (7b)


def _fitting_turns(instance: Instance, item: int, room: Floats) -> list[Sides]:
    return [size for size in instance.turns[item] if (size <= room + instance.tolerance).all()]


def require_small(instance: Instance, most_rows: int) -> None:
    problem, locked, free = instance.problem, len(instance.locked), int(placeable(instance).sum())
    pairs = free * (free - 1) // 2 + free * (locked + len(problem.zones)) + locked
    ways = 2 * problem.dimensions * (8 if problem.support and problem.up_axis is not None else 1)
    if pairs * ways > most_rows or pairs * (ways + len(list(bins_needed(instance)))) > most_rows:
        raise InputError(
            f"With {free + locked:,} pieces, the integer program would be too large. "
            'Use the method "search".'
        )
