"""Loading one container with a chosen part of the items."""

from collections.abc import Generator, Sequence

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.beam import Beam, Stowed
from layout_studio.kinds.boxes.methods.blocks.catalogue import MASS, PIECES, SOLID, Catalogue
from layout_studio.kinds.boxes.methods.blocks.empty import Empty
from layout_studio.kinds.boxes.methods.blocks.hold import UNLIMITED, Hold
from layout_studio.kinds.boxes.methods.blocks.state import Stock
from layout_studio.kinds.boxes.methods.blocks.style import USUAL, Style
from layout_studio.kinds.boxes.methods.instance import Instance, Piece

ROOMY = 0.75  # A load that takes less of the container is built from one end.


def loadable(instance: Instance) -> bool:
    """Whether a loader keeps all rules within a container. It knows nothing of costs."""
    problem = instance.problem
    timed = problem.up_axis is not None and problem.time_axis is not None
    # An enlarged box would seem to stand on the room between those below it.
    hollow = (
        problem.may_stack and problem.clearance and (problem.support or problem.limits_stacking)
    )
    return (
        problem.dimensions == 3 and bool(problem.items) and not (timed or hollow or instance.gaps)
    )


class Loader:
    """For one thread. It loads around the `locked` pieces, and within `room` if that is given."""

    def __init__(
        self,
        instance: Instance,
        container: int,
        style: Style = USUAL,
        locked: Sequence[Piece] = (),
        room: Floats | None = None,
    ) -> None:
        room = instance.room[container] if room is None else room
        self.hold = hold = Hold(instance, container, locked, room)
        self.style = style
        self.catalogue = Catalogue(hold, style.least_fill, style.most_joined)
        self._rates, self._usable = hold.usable_lengths()
        self._empty = Empty(hold)

    def load(
        self, counts: Ints, values: Floats, width: int, rng: np.random.Generator
    ) -> Generator[None, None, list[Piece]]:
        """The most valuable load that a beam of this width finds, without items of no value."""
        beam = self.beam(counts, values, rng)
        yield from beam.search(width)
        return self.pieces(beam.best_load(), counts, values)

    def beam(self, counts: Ints, values: Floats, rng: np.random.Generator) -> Beam:
        hold, counts = self.hold, np.where(values > 0, counts, 0)
        left = np.bincount(hold.sort_of, counts).astype(np.int64)
        totals = np.bincount(hold.sort_of, counts * values)
        sorts, numbers = self.catalogue.needs.T
        worth = (numbers * (totals / left.clip(1))[sorts]).sum(axis=0)
        blocks = np.flatnonzero((numbers <= left[sorts]).all(axis=0))
        rows, worth = self.catalogue.rows[blocks], worth[blocks]
        appeal = self._appeal(rows, worth, left) * (1 + 0.01 * rng.random(len(blocks)))
        order = np.argsort(-appeal)
        blocks, table = blocks[order], np.column_stack([rows, worth, appeal])[order]
        axes = np.array([self._walls(left), self.style.pulls, hold.least, self._rates])
        needs = self.catalogue.needs[blocks]
        densest = float((appeal / rows[:, SOLID]).max(initial=0)) * (1 + 1e-9)
        stock = Stock(table, needs, axes, self._usable, self.style.reach, densest, hold.grounded)
        return Beam(stock, self._empty.stocked(left, len(blocks)), totals.sum(), blocks)

    def pieces(self, load: list[Stowed], counts: Ints, values: Floats) -> list[Piece]:
        boxes = [box for block, corner in load for box in self.catalogue.boxes(block, corner)]
        return self.hold.pieces(sorted(boxes), counts, values) if boxes else []

    def _appeal(self, rows: Floats, worth: Floats, left: Ints) -> Floats:
        """Mass counts beside volume as far as it is the scarcer of the two."""
        hold, style = self.hold, self.style
        bulk, payload = rows[:, SOLID] / hold.room.prod(), max(hold.payload, 1e-9)
        if (weight := left @ hold.masses / payload) > 1:
            scarcity = min(weight / max(left @ hold.volumes / hold.room.prod(), 1), 10) ** 3
            bulk = bulk + scarcity * rows[:, MASS] / payload
        yields = worth / bulk
        yields /= yields.max(initial=1e-300)
        appeal: Floats = bulk * yields**style.thrift * rows[:, PIECES] ** -style.crowd_penalty
        return appeal + 1e-100

    def _walls(self, left: Ints) -> Floats:
        """The far walls against which blocks may be set."""
        hold, walls = self.hold, self.hold.room.copy()
        if not self.style.from_both_ends:
            walls[walls.argmax()] = UNLIMITED
        if left @ hold.volumes < ROOMY * hold.room.prod():
            walls[:] = UNLIMITED
        walls[hold.instance.extent_rates[hold.container, hold.axes] > 0] = UNLIMITED
        if hold.grounded:
            walls[2] = UNLIMITED
        return walls
