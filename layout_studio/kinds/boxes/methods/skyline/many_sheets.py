"""The cheapest sheets: filled one after another, after which the worst are emptied into the rest.

One or two sheets at a time are packed again from their own pieces and the unplaced ones. Pieces
gain worth while they stay unplaced, so that awkward ones change places with those that fit easily.
"""

import itertools
from collections.abc import Generator, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.skyline.instance import NO_PIECES, SORT, SkylineInstance
from layout_studio.kinds.boxes.methods.skyline.packer import Packer
from layout_studio.kinds.boxes.methods.skyline.tuning import (
    GAIN,
    MOST_SEQUENCES,
    PASSES,
    ROUNDS,
    SHORTLIST,
)


class Sheet(NamedTuple):
    container: int
    pattern: Ints


def _joined(sheets: list[Sheet]) -> Ints:
    return np.vstack([sheet.pattern for sheet in sheets])


def cut_sheets(
    instance: SkylineInstance, incumbent: Incumbent, rng: np.random.Generator
) -> Iterator[None]:
    cutter = _Cutter(instance, incumbent, rng)
    for attempt in itertools.count(1):
        for _ in range(PASSES):
            yield from cutter.one_by_one(tries=min(attempt - 1, 5))
            yield
        while cutter.best and (yield from cutter.emptied(rounds=min(2 * attempt, ROUNDS))):
            yield


class _Cutter:
    def __init__(
        self, instance: SkylineInstance, incumbent: Incumbent, rng: np.random.Generator
    ) -> None:
        self.instance, self.incumbent, self.rng = instance, incumbent, rng
        containers = instance.original.problem.containers
        self.prices = np.array([one.cost for one in containers])
        self.copies = np.array([min(one.quantity, instance.counts.sum()) for one in containers])
        self.capacities = instance.rooms.prod(axis=1, dtype=float).clip(1)
        self.worth = self.plain_worth = instance.areas**1.1  # Large pieces are harder to place.
        self.best: list[Sheet] = []

    def one_by_one(self, tries: float) -> Iterator[None]:
        """Next comes the sheet that costs least for what it holds."""
        instance, unplaced = self.instance, self.instance.counts
        sheets: list[Sheet] = []
        while unplaced.any():
            spare, offered, options = self._spare(sheets), self._shortlist(unplaced), []
            for container in np.flatnonzero(spare).tolist():
                packer = Packer(instance, instance.rooms[container], offered, self.worth, self.rng)
                pattern = yield from packer.pack(min(tries, MOST_SEQUENCES / (offered > 0).sum()))
                if len(pattern):
                    options.append(Sheet(container, pattern))
            if not options:
                if sheets and not self.best:
                    yield from self._completed(sheets, ROUNDS)
                return
            sheet = min(options, key=self._price_of_area)
            taken = instance.counts_in(sheet.pattern)
            repeats = min(spare[sheet.container], (unplaced[taken > 0] // taken[taken > 0]).min())
            sheets += [sheet] * repeats
            unplaced = unplaced - repeats * taken
        self._note(sheets)
        self._correct_worth(sheets)

    def emptied(self, rounds: int) -> Generator[None, None, bool]:
        """Whether the pieces of the best sheets could be moved to cheaper ones."""
        return self._completed(self._cheaper(self.best), rounds)

    def _completed(self, sheets: list[Sheet], rounds: int) -> Generator[None, None, bool]:
        """Whether these sheets could take in all of the pieces that they lack."""
        instance, worth = self.instance, self.plain_worth.copy()
        room = self.capacities[[sheet.container for sheet in sheets]].sum()
        if room < instance.areas @ instance.counts:
            return False
        gains = worth * GAIN / len(sheets)
        unplaced = instance.counts - instance.counts_in(_joined(sheets))
        for turn in range(rounds * (len(sheets) + 10)):
            places = [~turn % len(sheets)]
            other = int(self.rng.integers(len(sheets)))
            if self.rng.random() < 0.6 and other != places[0]:
                places.append(other)
            old = [sheets[at] for at in places]
            counts = unplaced + instance.counts_in(_joined(old))
            new = yield from self._refilled(old, counts, worth)
            left = counts - instance.counts_in(_joined(new))
            if worth @ left <= worth @ unplaced:
                unplaced = left
                for at, sheet in zip(places, new, strict=True):
                    sheets[at] = sheet
            if not unplaced.any():
                self._note([sheet for sheet in sheets if len(sheet.pattern)])
                return True
            worth += gains * (unplaced > 0)
        return False

    def _shortlist(self, unplaced: Ints) -> Ints:
        """Of very many sorts, the largest and a sample of the others."""
        sorts, areas = np.flatnonzero(unplaced), self.instance.areas
        wanted = int(SHORTLIST + 2 * self.capacities.max() / areas[sorts].mean())
        if len(sorts) <= wanted:
            return unplaced
        largest = sorts[np.argpartition(-areas[sorts], wanted // 4)[: wanted // 4]]
        chosen = np.concatenate([largest, self.rng.choice(sorts, wanted - len(largest))])
        offered = np.zeros_like(unplaced)
        offered[chosen] = unplaced[chosen]
        return offered

    def _refilled(
        self, sheets: list[Sheet], counts: Ints, worth: Floats
    ) -> Generator[None, None, list[Sheet]]:
        tries, refilled = min(10, MOST_SEQUENCES / (counts > 0).sum()), []
        for container, old in sheets:
            packer = Packer(self.instance, self.instance.rooms[container], counts, worth, self.rng)
            new = yield from (packer.repack(old, tries) if len(sheets) == 1 else packer.pack(tries))
            refilled.append(Sheet(container, new))
            counts = counts - self.instance.counts_in(new)
        return refilled

    def _correct_worth(self, sheets: list[Sheet]) -> None:
        """Sorts that ended up on wasteful sheets are placed earlier in the next pass."""
        instance, sorts = self.instance, _joined(sheets)[:, SORT]
        fills = [instance.areas[one[:, SORT]].sum() / self.capacities[at] for at, one in sheets]
        each = np.repeat(fills, [len(sheet.pattern) for sheet in sheets]).clip(0.5)
        shares = np.bincount(sorts, 1 / each) / instance.counts
        worth = self.worth * np.sqrt(shares / shares.mean())
        self.worth = worth.clip(self.plain_worth / 10, self.plain_worth * 10)

    def _cheaper(self, sheets: list[Sheet]) -> list[Sheet]:
        """Without some of the worst sheets, and with empty ones that cost less than those."""
        noise = self.rng.lognormal(0, 0.05, len(sheets))
        ranks = np.argsort(noise * [self._price_of_area(sheet) for sheet in sheets])
        dropped = 1 if len(self.prices) == 1 else self.rng.integers(1, 4)
        kept = [sheets[at] for at in ranks[:-dropped]]
        budget = self._cost(sheets) * (1 - 1e-9)
        while True:
            affordable = (self._spare(kept) > 0) & (self.prices < budget - self._cost(kept))
            if not affordable.any():
                return kept
            kept.append(Sheet(int(self.rng.choice(np.flatnonzero(affordable))), NO_PIECES))

    def _price_of_area(self, sheet: Sheet) -> float:
        return float(
            self.prices[sheet.container] / self.instance.areas[sheet.pattern[:, SORT]].sum()
        )

    def _spare(self, sheets: list[Sheet]) -> Ints:
        used = np.array([sheet.container for sheet in sheets], np.int64)
        spare: Ints = self.copies - np.bincount(used, minlength=len(self.copies))
        return spare

    def _cost(self, sheets: list[Sheet]) -> float:
        return float(self.prices[[sheet.container for sheet in sheets]].sum())

    def _note(self, sheets: list[Sheet]) -> None:
        self.incumbent.note(self._cost(sheets), partial(self.instance.pieces, sheets))
        if not self.best or self._cost(sheets) <= self._cost(self.best):
            self.best = sheets
