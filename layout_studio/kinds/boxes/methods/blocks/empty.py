"""The container before any block goes in."""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.hold import UNLIMITED, Hold
from layout_studio.kinds.boxes.methods.blocks.spaces import BEARS, HIGH, SPACE_COLUMNS, carve_all
from layout_studio.kinds.boxes.methods.blocks.state import BLOCK, MOVE_COLUMNS, SPARE, State

MOST_SPACES = 8000
MOST_MOVES = 20_000


class Empty:
    def __init__(self, hold: Hold) -> None:
        obstacles = hold.obstacles()
        self._spaces, self._fixtures = _spaces(hold, obstacles), _fixtures(hold, obstacles)

    def stocked(self, counts: Ints, blocks: int) -> State:
        """The first state of a search with so many boxes of each sort, and so many blocks."""
        boxes = int(counts.sum())
        added = min(200 + 10 * boxes, MOST_SPACES)
        spaces = np.empty((2 * len(self._spaces) + added, SPACE_COLUMNS))
        moves = np.empty((len(self._fixtures) + min(boxes + 1, MOST_MOVES), MOVE_COLUMNS))
        spaces[: len(self._spaces)], moves[: len(self._fixtures)] = self._spaces, self._fixtures
        used = np.array([len(self._spaces), len(self._fixtures), blocks])
        return State(spaces, moves, counts, np.arange(blocks), used)


def _spaces(hold: Hold, obstacles: Floats) -> Floats:
    spaces, count = np.zeros((len(obstacles) + MOST_SPACES, SPACE_COLUMNS)), 1
    spaces[:, HIGH:BEARS], spaces[:, BEARS] = hold.room, UNLIMITED
    if hold.grounded and hold.problem.may_stack:
        tops = obstacles[: len(hold.locked)].clip(0, np.tile(hold.room, 2))
        count += len(tops)
        spaces[1:count, :2], spaces[1:count, 2] = tops[:, :2], tops[:, HIGH + 2]
        spaces[1:count, HIGH : HIGH + 2] = tops[:, HIGH : HIGH + 2]
    if len(obstacles):
        count = carve_all(spaces, count, obstacles, hold.least, hold.grounded)
    return spaces[:count].copy()


def _fixtures(hold: Hold, obstacles: Floats) -> Floats:
    """The six walls and the obstacles, as moves without a block."""
    rows = np.zeros((6 + len(obstacles), MOVE_COLUMNS))
    rows[:6, HIGH:BEARS], rows[6:, :BEARS] = hold.room, obstacles
    for axis in range(3):
        rows[axis, HIGH + axis], rows[3 + axis, axis] = 0, hold.room[axis]
    rows[:, BLOCK], rows[:, SPARE] = -1, hold.payload
    return rows
