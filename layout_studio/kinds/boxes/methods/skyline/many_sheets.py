"""The cheapest sheets: filled one after another, after which the worst are emptied into the rest.

One or two sheets at a time are packed again from their own pieces and the loose ones. Pieces gain
worth while they stay loose, so that awkward ones change places with those that fit more easily.
"""

import itertools
from collections.abc import Generator, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.skyline.packer import Packer
from layout_studio.kinds.boxes.methods.skyline.stock import NO_PIECES, SORT, Stock

PASSES = 4  # Of filling sheets one by one, between two tries at emptying.
ROUNDS = 40  # Turns for each sheet, after which other sheets are emptied.
GAIN = 0.2  # The share of its worth that a loose piece gains during a round.
SHORTLIST = 1000  # Sorts to choose from for one sheet, unless it holds more.
MOST_SEQUENCES = 400  # For one sheet.


class Sheet(NamedTuple):
    container: int
    pattern: Ints


def _joined(sheets: list[Sheet]) -> Ints:
    return np.vstack([sheet.pattern for sheet in sheets])


def economise(stock: Stock, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    cutter = _Cutter(stock, incumbent, rng)
    for attempt in itertools.count(1):
        for _ in range(PASSES):
            yield from cutter.one_by_one(tries=min(attempt - 1, 5))
            yield
        while cutter.best and (yield from cutter.emptied(rounds=min(2 * attempt, ROUNDS))):
            yield


class _Cutter:
    def __init__(self, stock: Stock, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.stock, self.incumbent, self.rng = stock, incumbent, rng
        containers = stock.instance.problem.containers
        self.prices = np.array([one.cost for one in containers])
        self.copies = np.array([min(one.quantity, stock.counts.sum()) for one in containers])
        self.capacities = stock.rooms.prod(axis=1, dtype=float).clip(1)
        self.worth = self.plain_worth = stock.areas**1.1  # Large pieces are harder to place.
        self.best: list[Sheet] = []

    def one_by_one(self, tries: float) -> Iterator[None]:
        """Next comes the sheet that costs least for what it holds."""
        stock, loose = self.stock, self.stock.counts
        sheets: list[Sheet] = []
        while loose.any():
            spare, offered, options = self._spare(sheets), self._shortlist(loose), []
            for container in np.flatnonzero(spare).tolist():
                packer = Packer(stock, stock.rooms[container], offered, self.worth, self.rng)
                pattern = yield from packer.pack(min(tries, MOST_SEQUENCES / (offered > 0).sum()))
                if len(pattern):
                    options.append(Sheet(container, pattern))
            if not options:
                if sheets and not self.best:
                    yield from self._completed(sheets, ROUNDS)
                return
            sheet = min(options, key=self._price_of_area)
            taken = stock.counts_in(sheet.pattern)
            repeats = min(spare[sheet.container], (loose[taken > 0] // taken[taken > 0]).min())
            sheets += [sheet] * repeats
            loose = loose - repeats * taken
        self._note(sheets)
        self._correct_worth(sheets)

    def emptied(self, rounds: int) -> Generator[None, None, bool]:
        """Whether the pieces of the best sheets could be moved to cheaper ones."""
        return self._completed(self._cheaper(self.best), rounds)

    def _completed(self, sheets: list[Sheet], rounds: int) -> Generator[None, None, bool]:
        """Whether these sheets could take in all of the pieces that they lack."""
        stock, worth = self.stock, self.plain_worth.copy()
        room = self.capacities[[sheet.container for sheet in sheets]].sum()
        if room < stock.areas @ stock.counts:
            return False
        gains = worth * GAIN / len(sheets)
        loose = stock.counts - stock.counts_in(_joined(sheets))
        for turn in range(rounds * (len(sheets) + 10)):
            places = [~turn % len(sheets)]
            other = int(self.rng.integers(len(sheets)))
            if self.rng.random() < 0.6 and other != places[0]:
                places.append(other)
            old = [sheets[at] for at in places]
            counts = loose + stock.counts_in(_joined(old))
            new = yield from self._refilled(old, counts, worth)
            left = counts - stock.counts_in(_joined(new))
            if worth @ left <= worth @ loose:
                loose = left
                for at, sheet in zip(places, new, strict=True):
                    sheets[at] = sheet
            if not loose.any():
                self._note([sheet for sheet in sheets if len(sheet.pattern)])
                return True
            worth += gains * (loose > 0)
        return False

    def _shortlist(self, loose: Ints) -> Ints:
        """Of very many sorts, the largest and a sample of the others."""
        sorts, areas = np.flatnonzero(loose), self.stock.areas
        wanted = int(SHORTLIST + 2 * self.capacities.max() / areas[sorts].mean())
        if len(sorts) <= wanted:
            return loose
        largest = sorts[np.argpartition(-areas[sorts], wanted // 4)[: wanted // 4]]
        chosen = np.concatenate([largest, self.rng.choice(sorts, wanted - len(largest))])
        offered = np.zeros_like(loose)
        offered[chosen] = loose[chosen]
        return offered

    def _refilled(
        self, sheets: list[Sheet], counts: Ints, worth: Floats
    ) -> Generator[None, None, list[Sheet]]:
        tries, refilled = min(10, MOST_SEQUENCES / (counts > 0).sum()), []
        for container, old in sheets:
            packer = Packer(self.stock, self.stock.rooms[container], counts, worth, self.rng)
            new = yield from (packer.repack(old, tries) if len(sheets) == 1 else packer.pack(tries))
            refilled.append(Sheet(container, new))
            counts = counts - self.stock.counts_in(new)
        return refilled

    def _correct_worth(self, sheets: list[Sheet]) -> None:
        """Sorts that ended up on wasteful sheets get to choose earlier in the next pass."""
        stock, sorts = self.stock, _joined(sheets)[:, SORT]
        fills = [stock.areas[one[:, SORT]].sum() / self.capacities[at] for at, one in sheets]
        each = np.repeat(fills, [len(sheet.pattern) for sheet in sheets]).clip(0.5)
        shares = np.bincount(sorts, 1 / each) / stock.counts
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
        return float(self.prices[sheet.container] / self.stock.areas[sheet.pattern[:, SORT]].sum())

    def _spare(self, sheets: list[Sheet]) -> Ints:
        used = np.array([sheet.container for sheet in sheets], np.int64)
        spare: Ints = self.copies - np.bincount(used, minlength=len(self.copies))
        return spare

    def _cost(self, sheets: list[Sheet]) -> float:
        return float(self.prices[[sheet.container for sheet in sheets]].sum())

    def _note(self, sheets: list[Sheet]) -> None:
        self.incumbent.note(self._cost(sheets), partial(self.stock.pieces, sheets))
        if not self.best or self._cost(sheets) <= self._cost(self.best):
            self.best = sheets
