"""The goal "fill": the containers one after another, with a wider beam in each round."""

from collections.abc import Callable, Generator, Iterator
from functools import partial

import numpy as np

from layout_studio.kinds.boxes.methods.blocks.loader import Loader
from layout_studio.kinds.boxes.methods.blocks.tuning import WIDTHS, Settings
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


def fill(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    for width in WIDTHS:
        attempt = _Round(instance, incumbent, rng)
        yield from attempt.load_all(width)
        if not attempt.left @ attempt.values:
            return


class _Round:
    def __init__(self, instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.instance, self.incumbent, self.rng = instance, incumbent, rng
        self.settings = Settings.drawn(instance, rng)
        self.values = np.array([item.worth for item in instance.problem.items], float)
        self.left, self.pieces = instance.free.copy(), instance.locked
        self.value = float(sum(self.values[piece.item] for piece in instance.locked))

    def load_all(self, width: int) -> Iterator[None]:
        """First the copies that hold locked pieces, then the empty ones of each container."""
        instance = self.instance
        for (container, copy), locked in instance.locks.items():
            yield from self._load(Loader(instance, container, self.settings, locked), copy, width)
        for container in self.rng.permutation(len(instance.room)).tolist():
            loader = Loader(instance, container, self.settings)
            for copy in range(instance.problem.containers[container].quantity):
                if (container, copy) in instance.locks:
                    continue
                if not (yield from self._load(loader, copy, width)):
                    break

    def _load(self, loader: Loader, copy: int, width: int) -> Generator[None, None, bool]:
        """Returns whether anything went in."""
        yield
        beam = loader.beam(self.left, self.values, self.rng)
        for _ in beam.search(width):
            if -(self.value + beam.value) < self.incumbent.cost and beam.value:
                later = partial(loader.pieces, beam.best_load(), self.left, self.values)
                layout = partial(_joined, self.pieces, later, copy)
                self.incumbent.note(-(self.value + beam.value), layout)
            yield
        load = loader.pieces(beam.best_load(), self.left, self.values)
        self.pieces, self.value = _joined(self.pieces, lambda: load, copy), self.value + beam.value
        items = np.array([piece.item for piece in load], np.int64)
        self.left = self.left - np.bincount(items, minlength=len(self.left))
        return bool(load)


def _joined(earlier: list[Piece], load: Callable[[], list[Piece]], copy: int) -> list[Piece]:
    return [*earlier, *(piece._replace(copy=copy) for piece in load())]
