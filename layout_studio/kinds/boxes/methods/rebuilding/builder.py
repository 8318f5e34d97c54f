"""Runs the placing kernel step by step, and translates between its arrays and pieces."""

import itertools
from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.instance import Home, Instance, Piece
from layout_studio.kinds.boxes.methods.rebuilding import tables
from layout_studio.kinds.boxes.methods.rebuilding.placing import (
    FIX,
    INSERT,
    KEEP,
    KEEP_IF_FREE,
    place,
)
from layout_studio.kinds.boxes.methods.rebuilding.spots import Style
from layout_studio.kinds.boxes.methods.rebuilding.tables import NONE
from layout_studio.kinds.boxes.methods.rebuilding.tuning import BUILD_OVERHEAD, NEAR_THE_END, STEP
from layout_studio.kinds.boxes.methods.supply import placeable
from layout_studio.kinds.boxes.problem.check import MOST_PIECES


class Arrangement(NamedTuple):
    """By piece, its bin or NONE, its box and its turn; by bin, its container."""

    bins: Ints
    boxes: Floats
    turns: Ints
    containers: Ints


class Merit(NamedTuple):
    """Less is better. `tie_break` favours uneven bins, and little volume near a priced end."""

    faults: float
    cost: float
    tie_break: float


class Built(NamedTuple):
    """`order` has the free pieces in the order of their placing."""

    merit: Merit
    arrangement: Arrangement
    order: Ints
    style: Style


class Builder:
    """One thread's means of building layouts. `items`, `volumes` and `worth` are by piece."""

    def __init__(self, instance: Instance, most_spaces: int) -> None:
        self.instance, self.items = instance, _items_to_try(instance)
        self.rules, gaps = tables.rules_of(instance), tables.gaps_of(instance)
        self.load = load = tables.empty_load(instance, self.items)
        self.room = tables.empty_room(instance, gaps, len(load.bins), most_spaces)
        self.prices = tables.prices_of(instance, load)
        self._tables = self.rules, load, self.room, gaps, self.prices
        self.volumes = load.items["volume"][self.items]
        self.worth = np.array([item.worth for item in instance.problem.items])[self.items]
        self.capacities = instance.room.prod(axis=1)
        self._priced_axes = np.flatnonzero(self.prices.extent_rates.any(axis=0))
        heights = [piece.corner[self.rules.up] for piece in instance.locked]
        self._locked = np.argsort(heights, kind="stable")
        self._zones = np.arange(len(self.items), len(load.pieces))
        self.patterns = load.bins[: self.rules.patterns].copy()

    def build(
        self, old: Arrangement, kept: Ints, loose: Ints, style: Style, *, trusted: bool = True
    ) -> Generator[None, None, Built]:
        """Keep some pieces of `old`, which if `trusted` do not clash, and insert the others."""
        rules, load, count = self.rules, self.load, len(self.items)
        if len(self._zones):  # The first build enters them in the patterns, for good.
            yield from self._place(style, np.arange(rules.patterns), self._zones, FIX)
            self._zones, self.patterns = self._zones[:0], load.bins[: rules.patterns].copy()
        pieces, homes = load.pieces[:count], old.containers.copy()
        pieces["bin"], pieces["old_bin"], pieces["turn"] = NONE, old.bins, old.turns
        load.boxes[:count], load.bins[: rules.patterns] = old.boxes, self.patterns
        self.prices.reach[:], load.tally["bins"] = 0, rules.patterns
        load.tally["work"] += BUILD_OVERHEAD + count
        if rules.support or rules.must_rest or rules.limits_stacking:
            kept = kept[np.argsort(old.boxes[kept, rules.up], kind="stable")]
        cost = 0.0
        for queue, how in (self._locked, FIX), (kept, KEEP if trusted else KEEP_IF_FREE):
            if len(queue):
                cost += (yield from self._place(style, homes, queue, how))[0]
        stayed = pieces["bin"][kept] != NONE
        loose = np.concatenate([loose, kept[~stayed]])
        added, lacking = yield from self._place(style, homes, loose, INSERT)
        containers = load.bins["container"][: load.tally["bins"]].copy()
        new = Arrangement(
            pieces["bin"].copy(), load.boxes[:count].copy(), pieces["turn"].copy(), containers
        )
        order = np.concatenate([kept[stayed], loose])
        return Built(self._merit(new, cost + added, lacking), new, order, style)

    def _place(
        self, style: Style, homes: Ints, queue: Ints, how: int
    ) -> Generator[None, None, tuple[float, float]]:
        """Returns the cost added, and the support that locked pieces lack."""
        cost, tally = 0.0, self.load.tally
        while True:
            done, added, lacking = place(*self._tables, style, homes, queue, how)
            queue, cost = queue[done:], cost + added
            if tally["work"] >= STEP:
                tally["work"] = 0
                yield
            if not len(queue):
                return cost, lacking

    def _merit(self, new: Arrangement, cost: float, faults: float) -> Merit:
        rules, bins, out = self.rules, len(new.containers), new.bins == NONE
        if rules.bins_wanted:
            faults += abs(bins - rules.patterns - rules.bins_wanted)
        if self.instance.problem.maximises:
            cost = -float(self.worth[~out].sum())
        else:
            faults += float(self.volumes[out].sum() / self.capacities.max())
        fills = 1 - self.load.bins["spare_volume"][:bins] / self.capacities[new.containers]
        tie_break = self._volume_near_the_ends(new) - float(fills @ fills)
        return Merit(faults, float(f"{cost:.13g}"), round(tie_break, 9))

    def _volume_near_the_ends(self, new: Arrangement) -> float:
        if not len(axes := self._priced_axes):
            return 0.0
        placed = np.flatnonzero(new.bins != NONE)[:, None]
        reach = self.prices.reach[new.bins[placed], axes]
        nearness = (new.boxes[placed, self.rules.axes + axes] / reach) ** NEAR_THE_END
        return float((self.volumes[placed] * nearness).sum() / self.capacities.max())

    def arrangement_of(self, pieces: Sequence[Piece]) -> Arrangement:
        """The locked pieces, and as many of these as there are, each in its nearest turn."""
        instance, first_turns = self.instance, self.load.items["first_turn"]
        bins, turns = np.full((2, len(self.items)), NONE)
        boxes = np.zeros((len(self.items), 2 * self.rules.axes))
        vacant: dict[int, list[int]] = {}
        for at, item in reversed(list(enumerate(self.items.tolist()))):
            vacant.setdefault(item, []).append(at)
        homes: dict[Home, int] = {}
        for piece in (*instance.locked, *(piece for piece in pieces if not piece.locked)):
            if vacant.get(piece.item) and (sizes := instance.turns[piece.item]):
                at = vacant[piece.item].pop()
                turn = int(np.abs(np.subtract(sizes, piece.size)).sum(axis=1).argmin())
                bins[at] = homes.setdefault(piece.home, len(homes))
                boxes[at] = *piece.corner, *np.add(piece.corner, sizes[turn])
                turns[at] = first_turns[piece.item] + turn
        return Arrangement(bins, boxes, turns, np.array([home for home, _ in homes], np.int64))

    def pieces(self, arrangement: Arrangement) -> list[Piece]:
        locked, homes = self.instance.locked, self._homes(arrangement)
        placed = len(locked) + np.flatnonzero(arrangement.bins[len(locked) :] != NONE)
        rows = zip(
            self.items[placed].tolist(),
            arrangement.bins[placed].tolist(),
            arrangement.boxes[placed, : self.rules.axes].tolist(),
            self.room.sizes[arrangement.turns[placed]].tolist(),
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


def _items_to_try(instance: Instance) -> Ints:
    """The item of each piece. If a "fill" has too many on offer, they are cut down evenly."""
    counts = placeable(instance)
    share = min(1.0, MOST_PIECES / max(1.0, float(counts.sum())))
    free = np.repeat(np.arange(len(counts)), np.ceil(counts * share).astype(np.int64))
    return np.concatenate([np.array([piece.item for piece in instance.locked], np.int64), free])
