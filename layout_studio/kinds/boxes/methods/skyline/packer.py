"""Packs as much worth as it can on one sheet of a fixed size, by searching over the sequence."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from functools import partial

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.skyline import tuning
from layout_studio.kinds.boxes.methods.skyline.annealing import DRAWS, Walk, anneal
from layout_studio.kinds.boxes.methods.skyline.instance import (
    NO_PIECES,
    SORT,
    TURN,
    WIDTH,
    SkylineInstance,
    X,
)
from layout_studio.kinds.boxes.methods.skyline.laying import (
    ACROSS,
    BOTTOM,
    IN_ORDER,
    LEFT,
    LOT,
    SHAPE,
    UP,
    Progress,
    Settings,
    Shapes,
)
from layout_studio.kinds.boxes.methods.skyline.outline import LEVEL, START, outline_of

Packing = Generator[None, None, Ints]


@dataclass(frozen=True)
class Packer:
    """`counts` and `worth` are by sort. Methods take `tries`, the sequences for each shape."""

    instance: SkylineInstance
    room: Ints
    counts: Ints
    worth: Floats
    rng: np.random.Generator

    def worth_of(self, pattern: Ints) -> float:
        return float(self.worth[pattern[:, SORT]].sum())

    def pack(self, tries: float, axis: int | None = None, kept: Ints = NO_PIECES) -> Packing:
        """A pattern that grows along `axis`, or along either, beyond the pieces that are kept."""
        axis = self._some_axis() if axis is None else axis
        frame = [1 - axis, axis]
        columns = [SORT, TURN, X + frame[0], X + axis, WIDTH + frame[0], WIDTH + axis]
        ground = outline_of(kept[:, columns], self.room[frame])
        sorts, counts = self._lots(self.counts - self.instance.counts_in(kept))
        sizes = self.instance.sizes[sorts]
        usable = np.asarray((sizes <= self.room).all(axis=2))
        usable[:, 1] &= (sizes[:, 0] != sizes[:, 1]).any(axis=1)
        lots, turns = np.nonzero(usable)
        yield
        if not len(lots):
            return kept
        sizes = sizes[lots, turns][:, frame]
        laid = yield from self._search(sizes, lots, counts, self.worth[sorts], ground, tries)
        shape, corners = laid[:, SHAPE], laid[:, [LEFT, BOTTOM]]
        added = np.column_stack([sorts[lots[shape]], turns[shape], corners, sizes[shape]])
        return np.vstack([kept, added[:, columns]])

    def repack(self, pattern: Ints, tries: float) -> Packing:
        """Pack the pieces near one edge again, with those left out. Returns the better pattern."""
        axis, turned = self._some_axis(), pattern.copy()
        if self.rng.random() < 0.3:
            turned[:, X + axis] = self.room[axis] - pattern[:, X + axis] - pattern[:, WIDTH + axis]
        taken = int(4 * 20 ** self.rng.random())
        starts = turned[:, X + axis]
        cut = np.sort(starts)[-taken] if taken < len(starts) else 0
        other = yield from self.pack(tries, axis, turned[starts < cut])
        return max(other, pattern, key=self.worth_of)

    def _some_axis(self) -> int:
        """More often the longer one, which keeps the skyline short."""
        return int(self.rng.random() < self.room[1] / (self.room.sum() + 1))

    def _lots(self, counts: Ints) -> tuple[Ints, Ints]:
        """The sort and the count of each lot."""
        fitting = np.prod(self.room, dtype=float) // self.instance.areas
        counts = np.minimum(counts, fitting).astype(np.int64)
        shares = counts / max(counts.sum(), 1)
        lots = tuning.MOST_LOTS ** self.rng.random()
        parts = np.minimum(counts, np.ceil(lots * shares)).astype(np.int64)
        sorts = np.repeat(np.arange(len(counts)), parts)
        return sorts, (counts[sorts] + np.arange(len(sorts)) % parts[sorts]) // parts[sorts]

    def _search(
        self, sizes: Ints, lots: Ints, counts: Ints, worth: Floats, ground: Ints, tries: float
    ) -> Packing:
        """The shape, x and y of each piece that the best sequence lays."""
        areas = sizes.prod(axis=1).astype(float)
        densities = worth[lots] / areas + 1e-300
        depths = (ground[0, LEVEL] - ground[:-1, LEVEL]).astype(float)
        free = float(np.diff(ground[:, START]) @ depths)
        order = self._sequence(sizes, densities)
        preferred = len(order)
        if densities.max() > 1.01 * densities.min():
            supply = (areas * counts[lots] / np.bincount(lots)[lots])[order].cumsum()
            preferred = int(supply.searchsorted(free * self.rng.uniform(0.5, 1.6))) + 1
        most = int(min(counts.sum(), free / areas.min() + 1))
        sky, laid = np.empty((len(ground) + most + 1, 2), np.int64), np.empty((most, 3), np.int64)
        progress, pieces = Progress(ground.copy(), sky, counts.copy(), laid), counts.sum()
        shapes, settings = _shapes(sizes, lots, counts, worth), self._settings(sizes, preferred)
        temperature = tuning.MOST_TEMPERATURE * self.rng.random() * float(np.median(worth))
        walk = Walk(order, order.copy(), counts.copy(), pieces, temperature, free, densities.max())
        swap, no_draws = partial(anneal, shapes, settings, progress, walk), np.empty((0, DRAWS))
        per_step = 2 + tuning.WORK_PER_STEP // (swap(no_draws) + len(order))
        for remaining in range(int(tries * min(len(order), 2 * preferred)), 0, -per_step):
            if swap(self.rng.random((min(remaining, per_step), DRAWS))) == pieces:
                break
            yield
        return laid[: swap(no_draws)]

    def _sequence(self, sizes: Ints, densities: Floats) -> Ints:
        """Shapes of much worth per area first, then large ones by some mix of width and height."""
        mix = self.rng.random()
        keys = np.log(sizes) @ [mix, 1 - mix] + 30 ** self.rng.random() * np.log(densities)
        return np.argsort(self.rng.normal(-keys, 0.2 * self.rng.random() ** 2))

    def _settings(self, sizes: Ints, preferred: int) -> Settings:
        """On a fine grid exact fits are rare, so near ones must do."""
        near = sizes.mean(axis=0).min() * 0.1 * self.rng.random() ** 2
        return Settings(
            near_bits=int(math.log2(max(near, 1))),
            preferred=preferred,
            narrowest_first=self.rng.random() < tuning.NARROWEST_FIRST,
            avoids_slivers=self.rng.random() < tuning.AVOIDING_SLIVERS,
        )


def _shapes(sizes: Ints, lots: Ints, counts: Ints, worth: Floats) -> Shapes:
    table = np.zeros((len(lots) + (1 << len(lots).bit_length()), IN_ORDER + 1), np.int64)
    table[: len(lots), [ACROSS, UP, LOT]] = np.column_stack([sizes, lots])
    return Shapes(table, np.ascontiguousarray(sizes.argsort(axis=0).T), counts, worth)
