"""One container and the sorts of boxes for it, in the terms of the kernels.

The third axis points up. Lengths are whole numbers of a tiny unit, so that they add and compare
exactly, and boxes and container are enlarged by the clearance.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.tuning import CELLS
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.supply import sorts_of

UNLIMITED, NOTHING = 1e300, -1.0  # Limits on the pressure on a surface, as mass per area.

Box = tuple[int, tuple[float, ...]]  # A shape and its lowest corner.


class BlockInstance:
    """A sort is a set of interchangeable items. A shape is a sort in one of its turns.

    With `full_support`, every box stands with all of its base on the floor or on other boxes.
    """

    def __init__(
        self, original: Instance, container: int, locked: Sequence[Piece], room: Floats
    ) -> None:
        self.original, self.container, self.locked = original, container, locked
        problem = self.problem = original.problem
        self.axes = sorted(range(3), key=lambda axis: axis == problem.up_axis)
        self.per_length = 10.0 ** -math.floor(math.log10(original.tolerance / 10))
        self.room = self.whole(room + problem.clearances)
        # Boxes that never touch neither support nor weigh on each other.
        self.limits_load = problem.limits_stacking and problem.may_stack
        self.full_support = self.limits_load or "support" in original.features
        limit = problem.containers[container].max_mass
        aboard = sum(problem.items[piece.item].mass for piece in locked)
        self.payload = UNLIMITED if limit is None else limit * (1 + 1e-10) - aboard
        self._sort_items()

    def whole(self, lengths: ArrayLike) -> Floats:
        """In whole units and with z last. Rounded down, so that what fits exactly still does."""
        scaled = np.asarray(lengths, float).reshape(-1, 3)[:, self.axes] * self.per_length
        rounded: Floats = np.floor(scaled + 0.1)
        return rounded.reshape(np.shape(lengths))

    def _sort_items(self) -> None:
        original, items = self.original, self.problem.items
        sorts = sorts_of(original, range(len(items)))
        self.sort_of = np.empty(len(items), np.int64)
        self.sort_of[np.concatenate(sorts)] = [at for at, sort in enumerate(sorts) for _ in sort]
        self.counts = np.bincount(self.sort_of, original.free).astype(np.int64)
        samples = [sort[0] for sort in sorts]
        self.samples = [items[at] for at in samples]
        self.masses = np.array([item.mass for item in self.samples])
        enlarged = np.array([item.size for item in self.samples]) + self.problem.clearances
        self.volumes = (enlarged * self.per_length).prod(axis=1)
        self.shapes = [(s, turn) for s, at in enumerate(samples) for turn in original.turns[at]]
        sizes = np.reshape([turn for _, turn in self.shapes], (-1, 3))
        self.sizes = self.whole(sizes + self.problem.clearances)
        self.sorts = np.array([sort for sort, _ in self.shapes], np.int64)
        self.areas = self.sizes[:, 0] * self.sizes[:, 1]
        self.least = self.sizes.min(axis=0, initial=UNLIMITED)

    def max_pressures(self) -> Floats:
        """The mass per area that each shape may carry. Unlike masses, these add up in a stack."""
        if not self.limits_load:
            floor_only = self.full_support and not self.problem.may_stack
            return np.full(len(self.shapes), NOTHING if floor_only else UNLIMITED)
        limits = np.array([item.max_mass_above for item in self.samples], float)[self.sorts]
        return np.select([limits > 0, limits == 0], [limits / self.areas, NOTHING], UNLIMITED)

    def obstacles(self) -> Floats:
        """Rows of lowest and highest corner, for the locked pieces and then the zones."""
        gap = self.problem.clearances
        boxes = [np.array([one.corner, np.add(one.corner, one.size) + gap]) for one in self.locked]
        boxes += [
            np.array([np.add(zone.corner, gap), np.add(zone.corner, zone.size)])
            for zone in self.original.zones_in(self.container)
        ]
        rows = self.whole(np.reshape(boxes, (-1, 3))).reshape(-1, 6)
        if self.limits_load:  # Nothing may go above or below a locked piece.
            rows[: len(self.locked), [2, 5]] = 0, self.room[2]
        return rows

    def pieces(self, boxes: list[Box], counts: Ints, values: Floats) -> list[Piece]:
        """For boxes in order of shape. Of the items of one sort, the most valuable go first."""
        sorts = self.sorts[[shape for shape, _ in boxes]]
        ranks = np.arange(len(sorts)) - np.searchsorted(sorts, sorts)
        queue = np.lexsort((-values, self.sort_of))
        ends = np.append(0, np.cumsum(counts[queue]))
        starts = ends[np.searchsorted(self.sort_of[queue], sorts)]
        items = queue[np.searchsorted(ends, starts + ranks, side="right") - 1].tolist()
        corners = np.array([low for _, low in boxes])[:, np.argsort(self.axes)] / self.per_length
        return [
            Piece(item, self.container, 0, tuple(corner), self.shapes[shape][1])
            for item, corner, (shape, _) in zip(items, corners.tolist(), boxes, strict=True)
        ]

    def usable_lengths(self) -> tuple[Floats, Floats]:
        """Per axis, the cells per length, and how much of so many cells a row of boxes can fill."""
        rates, table = np.ones(3), np.zeros((3, CELLS + 1))
        for axis, room in enumerate(self.room):
            sides = np.unique(self.sizes[:, axis].clip(max=2 * room))
            cell = max(np.gcd.reduce(sides.astype(np.int64)), room / CELLS)
            reached = np.arange(CELLS + 1) == 0
            for cells in np.unique(np.round(sides / cell).clip(1)).astype(int).tolist():
                while cells <= CELLS:
                    reached[cells:] |= reached[:-cells].copy()
                    cells *= 2
            rates[axis] = (1 + 1e-9) / cell
            table[axis] = np.maximum.accumulate(reached * np.arange(CELLS + 1)) * cell
        return rates, table
