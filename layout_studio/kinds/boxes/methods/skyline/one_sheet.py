"""One sheet: the shortest strip that holds every piece, or the most value that fits."""

import itertools
import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.skyline.instance import (
    CORNER,
    NO_PIECES,
    SIZE,
    SkylineInstance,
)
from layout_studio.kinds.boxes.methods.skyline.packer import Packer
from layout_studio.kinds.boxes.methods.skyline.tuning import (
    BRIEF_ATTEMPTS,
    MOST_WORK,
    REPACK_TRIES,
    REPACKS,
    TRIES,
)


def fill(
    instance: SkylineInstance, incumbent: Incumbent, rng: np.random.Generator
) -> Iterator[None]:
    packer = Packer(instance, instance.rooms[0], instance.counts, instance.values, rng)
    for attempt in itertools.count():
        for pattern in _patterns(packer, attempt, NO_PIECES):
            if pattern is not None and len(pattern):
                incumbent.note(-packer.worth_of(pattern), partial(instance.pieces, [(0, pattern)]))
            yield


def shorten(
    instance: SkylineInstance, incumbent: Incumbent, rng: np.random.Generator
) -> Iterator[None]:
    """Aim at a length below the best one, until every piece fits within it."""
    strip = _Strip(instance, incumbent)
    stride = 0.5  # The largest share of the way to the lower bound that the next aim may go.
    for attempt in itertools.count():
        if (longest := strip.longest_gain()) < strip.least:
            return
        room = instance.rooms[0].copy()
        room[strip.axis] = longest - int((longest - strip.least) * stride * rng.random())
        packer = Packer(instance, room, instance.counts, instance.areas, rng)
        start = strip.best_within(room) if rng.random() < 0.3 else NO_PIECES
        for pattern in _patterns(packer, attempt, start):
            if pattern is not None and len(pattern) == instance.counts.sum():
                strip.note(pattern)
                stride = min(1.0, 2 * stride)
            yield
            if strip.longest_gain() < room[strip.axis]:
                break
        else:
            stride = max(0.05, stride / 2)


def _patterns(packer: Packer, attempt: int, pattern: Ints) -> Iterator[Ints | None]:
    """Ever better patterns, from this one or afresh. None only marks the end of a step."""
    effort = 1.3 ** min(attempt, BRIEF_ATTEMPTS) / 50
    if attempt > BRIEF_ATTEMPTS:
        effort *= 8 ** packer.rng.random() ** 2
    fitting = np.prod(packer.room, dtype=float) / packer.instance.areas.mean()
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

    def __init__(self, instance: SkylineInstance, incumbent: Incumbent) -> None:
        self.instance, self.incumbent, self.best = instance, incumbent, NO_PIECES
        rates, room = instance.original.extent_rates[0], instance.rooms[0]
        self.axis = axis = int(rates.argmax())
        self.rate, self.price = float(rates[axis]), instance.original.problem.containers[0].cost
        fits = (instance.sizes <= room).all(axis=2)
        lengths = np.where(fits, instance.sizes[..., axis], room[axis] + 1).min(axis=1)
        by_area = instance.areas @ instance.counts / max(room[1 - axis], 1)
        self.least = max(math.ceil(by_area * (1 - 1e-12)), int(lengths.max()))
        self.most = int(min(room[axis], instance.sizes.max(axis=1)[:, axis] @ instance.counts))

    def cost(self, length: int) -> float:
        return self.price + self.rate * self.instance.length(length, self.axis)

    def longest_gain(self) -> int:
        """The greatest length that would beat the best layout."""
        cells = (self.incumbent.cost - self.cost(0)) / (self.rate * self.instance.cell[self.axis])
        return math.ceil(min(cells - 1e-3, self.most + 1)) - 1

    def best_within(self, room: Ints) -> Ints:
        """The last complete pattern, without the pieces that stick out."""
        return self.best[(self.best[:, CORNER] + self.best[:, SIZE] <= room).all(axis=1)]

    def note(self, pattern: Ints) -> None:
        self.best = pattern
        length = int((pattern[:, CORNER] + pattern[:, SIZE])[:, self.axis].max())
        self.incumbent.note(self.cost(length), partial(self.instance.pieces, [(0, pattern)]))
