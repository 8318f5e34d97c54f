"""The goal "fill": the containers one after another, with a wider beam in each round."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from layout_studio.kinds.boxes.methods.blocks.loader import Loader
from layout_studio.kinds.boxes.methods.blocks.tuning import WIDTHS, Settings
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance, Piece

Bins = tuple[int, Iterable[int], list[Piece]]  # A container, copies of it, and their locked pieces.


def fill(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    values = np.array([item.worth for item in instance.problem.items], float)
    for width in WIDTHS:
        settings, left, pieces = Settings.drawn(instance, rng), instance.free, instance.locked
        value = float(sum(values[piece.item] for piece in pieces))
        for container, copies, locked in _bins(instance, rng):
            loader = Loader(instance, container, settings, locked)
            for copy in copies:
                yield
                beam = loader.beam(left, values, rng)
                for _ in beam.search(width):
                    if -(value + beam.value) < incumbent.cost and beam.value:
                        later = partial(loader.pieces, beam.best_load(), left, values)
                        incumbent.note(-(value + beam.value), partial(_joined, pieces, later, copy))
                    yield
                if not (load := loader.pieces(beam.best_load(), left, values)):
                    break
                pieces, value = _joined(pieces, load.copy, copy), value + beam.value
                left = left - np.bincount([piece.item for piece in load], minlength=len(left))
        if not left @ values:
            return


def _bins(instance: Instance, rng: np.random.Generator) -> Iterator[Bins]:
    """First the copies that hold locked pieces, then the empty ones of each container."""
    for (container, copy), locked in instance.locks.items():
        yield container, [copy], locked
    for container in rng.permutation(len(instance.room)).tolist():
        copies = range(instance.problem.containers[container].quantity)
        yield container, (copy for copy in copies if (container, copy) not in instance.locks), []


def _joined(earlier: list[Piece], load: Callable[[], list[Piece]], copy: int) -> list[Piece]:
    return [*earlier, *(piece._replace(copy=copy) for piece in load())]
