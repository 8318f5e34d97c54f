"""Runs the placing kernels step by step, and translates between their arrays and pieces."""

import itertools
from collections.abc import Callable, Generator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.instance import Home, Instance, Piece
from layout_studio.kinds.boxes.methods.rebuilding import placing
from layout_studio.kinds.boxes.methods.rebuilding.cargo import (
    BINS,
    LOW,
    NONE,
    WORK,
    cargo_of,
    empty_load,
)
from layout_studio.kinds.boxes.methods.rebuilding.placing import STEP, Arrangement
from layout_studio.kinds.boxes.methods.rebuilding.spots import Taste

_OVERHEAD = 10_000  # The work that a build costs outside the kernels.


class Merit(NamedTuple):
    """Less is better. Of two layouts that cost the same, the one with uneven bins has more hope."""

    faults: float
    cost: float
    evenness: float


class Built(NamedTuple):
    """`order` has the free pieces in the order of their placing."""

    merit: Merit
    arrangement: Arrangement
    order: Ints
    taste: Taste


class Builder:
    """One thread's means of building layouts."""

    def __init__(self, instance: Instance, most_spaces: int) -> None:
        self.instance = instance
        self.cargo = cargo = cargo_of(instance)
        self.load = empty_load(cargo, most_spaces)
        self.volumes = cargo.volumes[cargo.items]
        self.worth = np.array([item.worth for item in instance.problem.items])[cargo.items]
        self.capacities = cargo.room.prod(axis=1)
        heights = [piece.corner[cargo.up] for piece in instance.locked]
        self._locked = np.argsort(heights, kind="stable")

    def build(
        self, old: Arrangement, kept: Ints, loose: Ints, taste: Taste, *, trusted: bool = True
    ) -> Generator[None, None, Built]:
        """Keep some pieces of `old`, which if `trusted` do not clash, and insert the others."""
        cargo, load = self.cargo, self.load
        placing.clear(cargo, load)
        load.tally[WORK] += _OVERHEAD + len(cargo.items)
        if cargo.support or cargo.must_rest or cargo.limits_stacking:
            kept = kept[np.argsort(old.boxes[kept, LOW, cargo.up], kind="stable")]
        homes = np.full(len(old.containers), NONE)
        keep = partial(placing.keep, cargo, load, old, homes)
        queue = np.concatenate([self._locked, kept])
        cost = yield from self._in_steps(lambda rest: keep(rest, trusted), queue)
        stayed = load.bins[kept] != NONE
        loose = np.concatenate([loose, kept[~stayed]])
        cost += yield from self._in_steps(partial(placing.insert, cargo, load, taste), loose)
        containers = load.containers[: load.tally[BINS]].copy()
        arrangement = Arrangement(
            load.bins.copy(), load.boxes.copy(), load.turns.copy(), containers
        )
        order = np.concatenate([kept[stayed], loose])
        return Built(self._merit(cost, containers), arrangement, order, taste)

    def _in_steps(
        self, advance: Callable[[Ints], tuple[int, float]], queue: Ints
    ) -> Generator[None, None, float]:
        cost = 0.0
        while True:
            done, added = advance(queue)
            queue, cost = queue[done:], cost + added
            if self.load.tally[WORK] >= STEP:
                self.load.tally[WORK] = 0
                yield
            if not len(queue):
                return cost

    def _merit(self, cost: float, containers: Ints) -> Merit:
        faults, out = placing.faults(self.cargo, self.load), self.load.bins == NONE
        if self.instance.problem.maximises:
            cost = -float(self.worth[~out].sum())
        else:
            faults += float(self.volumes[out].sum() / self.capacities.max())
        fills = 1 - self.load.spare_volume[: len(containers)] / self.capacities[containers]
        return Merit(faults, float(f"{cost:.13g}"), -round(float(fills @ fills), 9))

    def arrangement_of(self, pieces: Sequence[Piece]) -> Arrangement:
        """The locked pieces, and as many of these as there are, each in its nearest turn."""
        cargo, instance = self.cargo, self.instance
        bins, turns = np.full((2, len(cargo.items)), NONE)
        boxes = np.zeros_like(self.load.boxes)
        vacant: dict[int, list[int]] = {}
        for at, item in reversed(list(enumerate(cargo.items.tolist()))):
            vacant.setdefault(item, []).append(at)
        homes: dict[Home, int] = {}
        for piece in (*instance.locked, *(piece for piece in pieces if not piece.locked)):
            if vacant.get(piece.item) and (sizes := instance.turns[piece.item]):
                at = vacant[piece.item].pop()
                turn = int(np.abs(np.subtract(sizes, piece.size)).sum(axis=1).argmin())
                bins[at] = homes.setdefault(piece.home, len(homes))
                boxes[at] = piece.corner, np.add(piece.corner, sizes[turn])
                turns[at] = cargo.first_turn[piece.item] + turn
        return Arrangement(bins, boxes, turns, np.array([home for home, _ in homes], np.int64))

    def pieces(self, arrangement: Arrangement) -> list[Piece]:
        cargo, locked = self.cargo, self.instance.locked
        placed = cargo.locked + np.flatnonzero(arrangement.bins[cargo.locked :] != NONE)
        homes = self._homes(arrangement)
        rows = zip(
            cargo.items[placed].tolist(),
            arrangement.bins[placed].tolist(),
            arrangement.boxes[placed, LOW].tolist(),
            cargo.turns[arrangement.turns[placed]].tolist(),
            strict=True,
        )
        free = (Piece(item, *homes[at], tuple(low), tuple(size)) for item, at, low, size in rows)
        return [*locked, *free]

    def _homes(self, arrangement: Arrangement) -> dict[int, Home]:
        """Each bin's container and copy. Bins with locked pieces keep their numbers."""
        bins, locked = arrangement.bins.tolist(), self.instance.locked
        homes = {at: piece.home for at, piece in zip(bins, locked, strict=False)}
        taken = set(homes.values())
        numbers = [itertools.count() for _ in self.capacities]
        for at, container in enumerate(arrangement.containers.tolist()):
            if at >= len(numbers) and at not in homes:
                copy = next(n for n in numbers[container] if (container, n) not in taken)
                homes[at] = container, copy
        return homes
