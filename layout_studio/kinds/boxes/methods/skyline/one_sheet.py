"""One sheet: the shortest strip that holds every piece, or the most value that fits."""

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.skyline.packer import Packer
from layout_studio.kinds.boxes.methods.skyline.stock import CORNER, NO_PIECES, SIZE, Stock

TRIES = 20.0  # Sequences for each shape, in a pack of the whole sheet.
MOST_WORK = 3e6  # Pieces to lay in such a pack.
WARM_UP = 15  # Attempts until the usual effort, after which a few take much more.
REPACKS = 30  # Repacks without a gain, after which the sheet is packed afresh.
REPACK_TRIES = 10.0


def fill(stock: Stock, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    packer = Packer(stock, stock.rooms[0], stock.counts, stock.values, rng)
    for attempt in itertools.count():
        for pattern in _patterns(packer, attempt, NO_PIECES):
            if pattern is not None and len(pattern):
                incumbent.note(-packer.worth_of(pattern), partial(stock.pieces, [(0, pattern)]))
            yield


def shorten(stock: Stock, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    """Aim at a length below the best one, until every piece fits within it."""
    strip = _Strip(stock, incumbent)
    boldness = 0.5
    for attempt in itertools.count():
        if (longest := strip.longest_gain()) < strip.least:
            return
        room = stock.rooms[0].copy()
        room[strip.axis] = longest - int((longest - strip.least) * boldness * rng.random())
        packer = Packer(stock, room, stock.counts, stock.areas, rng)
        start = strip.best_within(room) if rng.random() < 0.3 else NO_PIECES
        for pattern in _patterns(packer, attempt, start):
            if pattern is not None and len(pattern) == stock.counts.sum():
                strip.note(pattern)
                boldness = min(1.0, 2 * boldness)
            yield
            if strip.longest_gain() < room[strip.axis]:
                break
        else:
            boldness = max(0.05, boldness / 2)


def _patterns(packer: Packer, attempt: int, pattern: Ints) -> Iterator[Ints | None]:
    """Ever better patterns, from this one or afresh. None is a pause. Early attempts are brief."""
    effort = 1.3 ** min(attempt, WARM_UP) / 50
    if attempt > WARM_UP:
        effort *= 8 ** packer.rng.random() ** 2
    fitting = np.prod(packer.room, dtype=float) / packer.stock.areas.mean()
    work = max(min(packer.counts.sum(), fitting), len(packer.counts)) * len(packer.counts)
    if not len(pattern):
        pattern = yield from packer.pack(effort * min(TRIES, MOST_WORK / max(work, 1e4)))
    yield pattern
    failures = 0
    while failures < effort * REPACKS:
        worth = packer.worth_of(pattern)
        pattern = yield from packer.repack(pattern, min(REPACK_TRIES, 2e4 / len(packer.counts)))
        failures = 0 if packer.worth_of(pattern) > worth * (1 + 1e-12) else failures + 1
        yield pattern


class _Strip:
    """Lengths are in cells along the open axis. No layout in cells is shorter than `least`."""

    def __init__(self, stock: Stock, incumbent: Incumbent) -> None:
        self.stock, self.incumbent, self.best = stock, incumbent, NO_PIECES
        rates, room = stock.instance.extent_rates[0], stock.rooms[0]
        self.axis = axis = int(rates.argmax())
        self.rate, self.price = float(rates[axis]), stock.instance.problem.containers[0].cost
        fits = (stock.sizes <= room).all(axis=2)
        lengths = np.where(fits, stock.sizes[..., axis], room[axis] + 1).min(axis=1)
        by_area = stock.areas @ stock.counts / max(room[1 - axis], 1)
        self.least = max(math.ceil(by_area * (1 - 1e-12)), int(lengths.max()))
        self.most = int(min(room[axis], stock.sizes.max(axis=1)[:, axis] @ stock.counts))

    def cost(self, length: int) -> float:
        return self.price + self.rate * self.stock.length(length, self.axis)

    def longest_gain(self) -> int:
        """The greatest length that beats the record."""
        cells = (self.incumbent.cost - self.cost(0)) / (self.rate * self.stock.cell[self.axis])
        return math.ceil(min(cells - 1e-3, self.most + 1)) - 1

    def best_within(self, room: Ints) -> Ints:
        """The last complete pattern, without the pieces that stick out."""
        return self.best[(self.best[:, CORNER] + self.best[:, SIZE] <= room).all(axis=1)]

    def note(self, pattern: Ints) -> None:
        self.best = pattern
        length = int((pattern[:, CORNER] + pattern[:, SIZE])[:, self.axis].max())
        self.incumbent.note(self.cost(length), partial(self.stock.pieces, [(0, pattern)]))
