"""Loading one container with a chosen part of the items."""

from collections.abc import Generator, Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.instance import Instance, Piece
from layout_studio.kinds.boxes.search.blocks.beam import Beam
from layout_studio.kinds.boxes.search.blocks.catalogue import (
    MASS,
    MOST_SORTS,
    PIECES,
    SOLID,
    Catalogue,
)
from layout_studio.kinds.boxes.search.blocks.hold import UNLIMITED, Hold
from layout_studio.kinds.boxes.search.blocks.spaces import BEARS, HIGH, SPACE_COLUMNS, carve
from layout_studio.kinds.boxes.search.blocks.state import (
    BLOCK,
    MOVE_COLUMNS,
    SPARE,
    State,
    Stock,
)
from layout_studio.solving.compiled import kernel

MOST_SPACES = 1500
MOST_MOVES = 20_000
ROOMY = 0.75  # A load that takes less of the container is built from one end.


class Style(NamedTuple):
    """The settings in which one search differs from another."""

    least_fill: float = 0.98  # Of a pair of blocks in their hull.
    most_joined: int = 3000
    reach: float = 0.04
    crowd_penalty: float = 0.2  # Blocks of few, large boxes come first.
    thrift: float = 2.0  # How much a block's value for its volume and mass counts.
    pulls: tuple[float, ...] = (1.0, 1.0, 1.0)


USUAL = Style()


def loadable(instance: Instance) -> bool:
    """Whether a loader keeps all rules within a container. It knows nothing of costs."""
    problem = instance.problem
    timed = problem.up_axis is not None and problem.time_axis is not None
    return problem.dimensions == 3 and bool(problem.items) and not timed and not instance.gaps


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
        self._least = hold.sizes.min(axis=0, initial=UNLIMITED)
        self._spaces, self._fixtures = self._empty_spaces(), self._walls_and_obstacles()

    def load(
        self, counts: Ints, values: Floats, width: int, dice: np.random.Generator
    ) -> Generator[None, None, list[Piece]]:
        """The most valuable load that a beam of this width finds, without items of no value."""
        beam, blocks = self.beam(counts, values, dice)
        yield from beam.search(width)
        return self.pieces(beam.best_moves(), blocks, counts, values)

    def beam(self, counts: Ints, values: Floats, dice: np.random.Generator) -> tuple[Beam, Ints]:
        """A search, and the place in the catalogue of each block in its stock."""
        hold, counts = self.hold, np.where(values > 0, counts, 0)
        left = np.bincount(hold.sort_of, counts).astype(np.int64)
        totals = np.bincount(hold.sort_of, counts * values)
        worth = _worth(self.catalogue.needs, left, totals / left.clip(1))
        blocks = np.flatnonzero(worth)
        rows, worth = self.catalogue.rows[blocks], worth[blocks]
        appeal = self._appeal(rows, worth, left) * (1 + 0.01 * dice.random(len(blocks)))
        order = np.argsort(-appeal)
        blocks, table = blocks[order], np.column_stack([rows, worth, appeal])[order]
        axes = np.array([self._walls(left), self.style.pulls, self._least, self._rates])
        needs = self.catalogue.needs[blocks]
        stock = Stock(table, needs, axes, self._usable, self.style.reach, hold.grounded)
        return Beam(stock, self._root(left, len(blocks)), totals.sum()), blocks

    def pieces(self, moves: Floats, blocks: Ints, counts: Ints, values: Floats) -> list[Piece]:
        """Of the items of one sort, the most valuable are used first."""
        hold = self.hold
        boxes = [
            box
            for move in moves.tolist()
            for box in self.catalogue.boxes(int(blocks[int(move[BLOCK])]), move[:3])
        ]
        if not boxes:
            return []
        boxes.sort()
        sorts = np.array([hold.shapes[shape][0] for shape, _ in boxes])
        ranks = np.arange(len(sorts)) - np.searchsorted(sorts, sorts)
        queue = np.lexsort((-values, hold.sort_of))
        ends = np.append(0, np.cumsum(counts[queue]))
        starts = ends[np.searchsorted(hold.sort_of[queue], sorts)]
        items = queue[np.searchsorted(ends, starts + ranks, side="right") - 1].tolist()
        corners = np.array([low for _, low in boxes])[:, np.argsort(hold.axes)] / hold.per_length
        return [
            Piece(item, hold.container, 0, tuple(corner), hold.shapes[shape][1])
            for item, corner, (shape, _) in zip(items, corners.tolist(), boxes, strict=True)
        ]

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
        hold, walls = self.hold, self.hold.room.copy()
        if left @ hold.volumes < ROOMY * hold.room.prod():
            walls[:] = UNLIMITED
        if hold.grounded:
            walls[2] = UNLIMITED
        return walls

    def _root(self, left: Ints, blocks: int) -> State:
        spaces = np.empty((len(self._spaces) + MOST_SPACES, SPACE_COLUMNS))
        moves = np.empty((len(self._fixtures) + min(left.sum() + 1, MOST_MOVES), MOVE_COLUMNS))
        spaces[: len(self._spaces)], moves[: len(self._fixtures)] = self._spaces, self._fixtures
        used = np.array([len(self._spaces), len(self._fixtures), blocks])
        return State(spaces, moves, left, np.arange(blocks), used)

    def _empty_spaces(self) -> Floats:
        hold, obstacles = self.hold, self.hold.obstacles()
        spaces, count = np.zeros((len(obstacles) + MOST_SPACES, SPACE_COLUMNS)), 1
        spaces[:, HIGH:BEARS], spaces[:, BEARS] = hold.room, UNLIMITED
        if hold.grounded and not hold.problem.clearance:
            tops = obstacles[: len(hold.locked)]
            count += len(tops)
            spaces[1:count, :2], spaces[1:count, 2] = tops[:, :2], tops[:, HIGH + 2]
            spaces[1:count, HIGH : HIGH + 2] = np.minimum(tops[:, HIGH : HIGH + 2], hold.room[:2])
        for box in obstacles:
            count = carve(spaces, count, box, self._least, hold.grounded)
        return spaces[:count].copy()

    def _walls_and_obstacles(self) -> Floats:
        room, obstacles = self.hold.room, self.hold.obstacles()
        rows = np.zeros((6 + len(obstacles), MOVE_COLUMNS))
        rows[:6, HIGH:BEARS], rows[6:, :BEARS] = room, obstacles
        for axis in range(3):
            rows[axis, HIGH + axis], rows[3 + axis, axis] = 0, room[axis]
        rows[:, BLOCK], rows[:, SPARE] = -1, self.hold.payload
        return rows


@kernel
def _worth(needs: Ints, counts: Ints, values: Floats) -> Floats:
    """The value of each block, or 0 if there are too few boxes for it."""
    worth = np.zeros(len(needs))
    for block in range(len(needs)):
        for entry in range(MOST_SORTS):
            sort, number = needs[block, entry, 0], needs[block, entry, 1]
            if number > counts[sort]:
                worth[block] = 0
                break
            worth[block] += number * values[sort]
    return worth
