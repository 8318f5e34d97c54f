"""The decisions: each piece's bin, turn and corner. A bin is one copy of a container."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from ortools.sat.python import cp_model

from layout_studio.kinds.boxes.methods.cp_sat.grid import Grid
from layout_studio.kinds.boxes.methods.exact_models import bins_needed
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.supply import placeable
from layout_studio.kinds.boxes.problem import Zone
from layout_studio.solving.cp_sat import Values

Variable: TypeAlias = Any  # OR-Tools' types tell literals, variables and constants apart.
Cells = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Bin:
    """`reach` is how far its items extend on each axis. It is `pinned` if one is locked."""

    container: int
    copy: int
    pinned: bool
    room: Cells
    used: Variable
    reach: list[Variable]


@dataclass(frozen=True, eq=False)
class Box:
    """A piece. `turned` has a literal for each of `turns`, and `inside` one for each bin."""

    item: int
    locked: bool
    turns: Sequence[tuple[float, ...]]
    shapes: list[Cells]
    turned: list[Variable]
    inside: list[Variable]
    present: Variable
    low: list[Variable]
    size: list[Variable]
    high: list[Variable]

    def least(self, axis: int) -> int:
        return min(shape[axis] for shape in self.shapes)

    def twice_center(self, axis: int) -> Variable:
        return 2 * self.low[axis] + self.size[axis]


class Variables:
    """`ceiling` is a cost that no layout of interest exceeds.

    `base_parts` splits the cells of the axes on which support is measured.
    """

    def __init__(self, instance: Instance, ceiling: float | None, base_parts: int = 1) -> None:
        self.instance, self.problem = instance, instance.problem
        self.model: Any = cp_model.CpModel()
        self.axes = range(self.problem.dimensions)
        self.grids = [
            Grid.along(instance, axis, base_parts if axis in self.problem.base_axes else 1)
            for axis in self.axes
        ]
        self.exact = all(grid.exact for grid in self.grids)
        self.span = self.cells_up(instance.room.max(axis=0).tolist())
        self.true = self.model.new_constant(1)
        self.bins = [self._bin(*place) for place in bins_needed(instance, ceiling)]
        self.boxes = [self._locked_box(piece) for piece in instance.locked]
        for item, count in enumerate(placeable(instance).tolist()):
            self.boxes += [self._free_box(item) for _ in range(count)]
        self._together: dict[frozenset[Box], Variable] = {}

    def cells_up(self, lengths: Sequence[float]) -> Cells:
        return tuple(grid.up(length) for grid, length in zip(self.grids, lengths, strict=True))

    def cells_down(self, lengths: Sequence[float]) -> Cells:
        return tuple(grid.down(length) for grid, length in zip(self.grids, lengths, strict=True))

    def zone_cells(self, zone: Zone) -> tuple[Cells, Cells]:
        """Its lowest and highest corner, rounded outwards."""
        ends = [max(a + b, 0) for a, b in zip(zone.corner, zone.size, strict=True)]
        return self.cells_down([max(start, 0) for start in zone.corner]), self.cells_up(ends)

    def flag(self) -> Variable:
        return self.model.new_bool_var("")

    def number(self, most: int) -> Variable:
        return self.model.new_int_var(0, most, "")

    @property
    def all_in_one_bin(self) -> bool:
        return len(self.bins) == 1 and not self.problem.maximises

    def together(self, one: Box, other: Box) -> Variable:
        """The literal for both being in one bin."""
        if self.all_in_one_bin:
            return self.true
        pair = frozenset((one, other))
        if pair not in self._together:
            self._together[pair] = both = self.flag()
            self.model.add_bool_and(one.present, other.present).only_enforce_if(both)
            for here, there in zip(one.inside, other.inside, strict=True):
                self.model.add_bool_or(~here, ~there, both)
                self.model.add_bool_or(~here, there, ~both)
        return self._together[pair]

    def pieces(self, value: Values) -> list[Piece]:
        """The pieces of a solution that are not locked."""
        return [
            Piece(
                box.item,
                home.container,
                home.copy,
                tuple(value(box.low[axis]) * self.grids[axis].cell for axis in self.axes),
                next(itertools.compress(box.turns, map(value, box.turned))),
            )
            for box in self.boxes
            if not box.locked
            for home in itertools.compress(self.bins, map(value, box.inside))
        ]

    def _bin(self, container: int, copy: int, pinned: bool) -> Bin:
        room = self.cells_down(self.instance.room[container].tolist())
        return Bin(container, copy, pinned, room, self.flag(), [self.number(r) for r in room])

    def _locked_box(self, piece: Piece) -> Box:
        constant = self.model.new_constant
        inside = [constant(int((b.container, b.copy) == piece.home)) for b in self.bins]
        room = self.cells_down(self.instance.room[piece.container].tolist())
        ends = self.cells_up([a + b for a, b in zip(piece.corner, piece.size, strict=True)])
        high = tuple(map(min, ends, room))
        low = tuple(max(0, start) for start in self.cells_down(piece.corner))
        shape = tuple(end - start for start, end in zip(low, high, strict=True))
        lows, sizes, highs = ([constant(n) for n in cells] for cells in (low, shape, high))
        return Box(
            piece.item, True, [piece.size], [shape], [self.true], inside, self.true,
            lows, sizes, highs,
        )  # fmt: skip

    def _free_box(self, item: int) -> Box:
        model, turns = self.model, sorted(self.instance.turns[item])
        shapes = [tuple(max(1, side) for side in self.cells_up(turn)) for turn in turns]
        turned, inside = [self.flag() for _ in turns], [self.flag() for _ in self.bins]
        present = self.flag() if self.problem.maximises else self.true
        model.add_exactly_one(turned)
        model.add_exactly_one(*inside, ~present)
        box = Box(item, False, turns, shapes, turned, inside, present, [], [], [])
        for axis in self.axes:
            sides = [shape[axis] for shape in shapes]
            size = model.new_int_var_from_domain(cp_model.Domain.from_values(sides), "")
            model.add(size == cp_model.LinearExpr.weighted_sum(turned, sides))
            low = self.number(max(0, self.span[axis] - min(sides)))
            high = self.number(max(self.span[axis], min(sides)))
            model.add(high == low + size)
            if self.problem.maximises:
                model.add(low == 0).only_enforce_if(~present)
            box.low.append(low)
            box.size.append(size)
            box.high.append(high)
        return box
