"""What the kernels work on: the blocks on offer, and a partly loaded container."""

from typing import NamedTuple

import numpy as np

from layout_studio.algorithms.free_spaces import carve
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.catalogue import Records
from layout_studio.kinds.boxes.methods.blocks.instance import UNLIMITED, BlockInstance
from layout_studio.kinds.boxes.methods.blocks.tuning import MOST_MOVES, MOST_SPACES
from layout_studio.solving.compiled import kernel

# A space's row is its lowest corner, its highest corner, and the pressure that its floor may take.
HIGH, MAX_PRESSURE, SPACE_COLUMNS = 3, 6, 7
# A move's row starts likewise, with a block's corners and the pressure that its top may take. Then
# come the block, its score, the ceiling above it, and the load's value and spare mass afterwards.
BLOCK, SCORE, CEILING, VALUE, SPARE_MASS, MOVE_COLUMNS = range(7, 13)
# The rows of `Offer.axes`: the far walls at which blocks may be set, the weights of the distances
# to the walls, the shortest side of any box, and the cells of `usable` per length.
WALLS, WEIGHTS, LEAST, CELL_RATES = range(4)
SPACES, MOVES, CANDIDATES = range(3)  # The entries of `State.used`.


class Offer(NamedTuple):
    """The blocks for one load, by falling priority, and how they are to be placed."""

    blocks: Records
    needs: Records
    axes: Floats
    usable: Floats  # By axis and cells: how much of that length a row of boxes can fill.
    contact_gap: float
    top_density: float  # No block has more priority per volume.
    full_support: bool


class State(NamedTuple):
    """The arrays have room to spare, and `used` says how many of their rows count."""

    spaces: Floats
    moves: Floats  # The walls and obstacles come first, so that blocks can touch them.
    counts: Ints  # The boxes left, by sort.
    candidates: Ints  # The blocks that may still fit.
    used: Ints

    def blank(self) -> "State":
        """Room for a state that follows from this one."""
        arrays = self.spaces, self.moves, self.counts, self.candidates[: self.used[CANDIDATES]]
        return State._make([*map(np.empty_like, arrays), 0 * self.used])


def first_state(spaces: Floats, moves: Floats, counts: Ints, blocks: int) -> State:
    """For a search among so many blocks, with `counts` boxes of each sort."""
    boxes = int(counts.sum())
    state = State(
        np.empty((2 * len(spaces) + min(200 + 10 * boxes, MOST_SPACES), SPACE_COLUMNS)),
        np.empty((len(moves) + min(boxes + 1, MOST_MOVES), MOVE_COLUMNS)),
        counts,
        np.arange(blocks),
        np.array([len(spaces), len(moves), blocks]),
    )
    state.spaces[: len(spaces)], state.moves[: len(moves)] = spaces, moves
    return state


def first_spaces(instance: BlockInstance, obstacles: Floats) -> Floats:
    """The room around the obstacles. With full support, that on each locked piece is a space."""
    spaces, count = np.zeros((len(obstacles) + MOST_SPACES, SPACE_COLUMNS)), 1
    spaces[:, HIGH:MAX_PRESSURE], spaces[:, MAX_PRESSURE] = instance.room, UNLIMITED
    if instance.full_support and instance.problem.may_stack:
        tops = obstacles[: len(instance.locked)].clip(0, np.tile(instance.room, 2))
        count += len(tops)
        spaces[1:count, :2], spaces[1:count, 2] = tops[:, :2], tops[:, HIGH + 2]
        spaces[1:count, HIGH : HIGH + 2] = tops[:, HIGH : HIGH + 2]
    for box in obstacles:
        count = take_out(spaces, count, box, instance.least, instance.full_support)
    return spaces[:count].copy()


def first_moves(instance: BlockInstance, obstacles: Floats) -> Floats:
    """The six walls and the obstacles, as moves without a block."""
    rows = np.zeros((6 + len(obstacles), MOVE_COLUMNS))
    rows[:6, HIGH:MAX_PRESSURE], rows[6:, :MAX_PRESSURE] = instance.room, obstacles
    for axis in range(3):
        rows[axis, HIGH + axis], rows[3 + axis, axis] = 0, instance.room[axis]
    rows[:, SPARE_MASS] = instance.payload
    return rows


@kernel
def take_out(spaces: Floats, count: int, box: Floats, least: Floats, full_support: bool) -> int:
    """With full support, no space is left at the sixth face, the top: it could overhang the box."""
    return carve(spaces, count, box, least, 3, 5 if full_support else 6, 0.0)
