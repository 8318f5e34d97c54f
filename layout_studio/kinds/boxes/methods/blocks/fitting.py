"""The goal "place_all" in one container: a load with every piece, and then ever shorter ones."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.blocks.loader import Loader
from layout_studio.kinds.boxes.methods.blocks.tuning import (
    FAILURES_PER_WIDTH,
    FIRST_CUT,
    LEAST_CUT,
    WIDTHS,
    Settings,
)
from layout_studio.kinds.boxes.methods.incumbent import Incumbent
from layout_studio.kinds.boxes.methods.instance import Instance


def fit_all(instance: Instance, incumbent: Incumbent, rng: np.random.Generator) -> Iterator[None]:
    """The cut grows while the shortened container takes everything, and shrinks when not."""
    cut = FIRST_CUT
    for width in WIDTHS:
        failures = 0
        while failures < FAILURES_PER_WIDTH:
            if (room := _shortened(instance, incumbent.cost, cut)) is None:
                return
            if (yield from _fit(instance, incumbent, rng, room, width)):
                cut = min(2 * cut, FIRST_CUT)
            else:
                failures += cut == LEAST_CUT
                cut = max(cut / 2, LEAST_CUT)


def _shortened(instance: Instance, cost: float, cut: float) -> Floats | None:
    """A room in which every load costs less than `cost`, if there is one."""
    room: Floats = instance.room[0].copy()
    if math.isinf(cost):
        return room
    rates = instance.extent_rates[0]
    if not rates.any():
        return None
    axis = rates.argmax()
    room[axis] = (1 - cut) * (cost - instance.problem.containers[0].cost) / rates[axis]
    return room if room[axis] > instance.tolerance else None


def _fit(
    instance: Instance, incumbent: Incumbent, rng: np.random.Generator, room: Floats, width: int
) -> Generator[None, None, bool]:
    yield
    problem, rates = instance.problem, instance.extent_rates[0]
    if any(
        (np.add(piece.corner, piece.size) > room + instance.tolerance).any()
        for piece in instance.locked
    ):
        return False
    loader = Loader(instance, 0, Settings.drawn(instance, rng), instance.locked, room)
    volumes = loader.instance.volumes[loader.instance.sort_of]
    load = yield from loader.load(instance.free, volumes, width, rng)
    if len(load) < instance.free.sum():
        return False
    pieces = [*instance.locked, *load]
    reach = np.max([np.add(piece.corner, piece.size) for piece in pieces], axis=0)
    incumbent.note(problem.containers[0].cost + float(rates @ reach), lambda: pieces)
    return True
