"""What the kernels work on: the blocks on offer, and a partly loaded container."""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.catalogue import COLUMNS

# Further columns of a block on offer. No score of a block exceeds its APPEAL.
WORTH, APPEAL = COLUMNS, COLUMNS + 1
# A move's row continues that of the space which its block takes up: the block, the ceiling above
# it, and the load's value and spare mass afterwards.
BLOCK, CEILING, VALUE, SPARE = 7, 8, 9, 10
MOVE_COLUMNS = 11
# Rows of `Stock.axes`. Blocks go to the nearer of 0 and WALLS. PULLS weigh the distances to them.
WALLS, PULLS, LEAST, CELL_RATES = range(4)
# Entries of `State.used`.
SPACES, MOVES, ALIVE = range(3)


class Stock(NamedTuple):
    """The blocks in order of falling appeal. One within `reach` of another counts as touching.

    No block has more appeal for the volume of its hull than `densest`.
    """

    blocks: Floats
    needs: Ints
    axes: Floats
    usable: Floats
    reach: float
    densest: float
    grounded: bool


class State(NamedTuple):
    """The moves start with the walls and obstacles. `alive` lists the blocks that may still fit."""

    spaces: Floats
    moves: Floats
    counts: Ints
    alive: Ints
    used: Ints

    def blank(self) -> "State":
        """Room for a state that follows from this one."""
        spaces, moves, counts, alive, used = self
        like = np.empty_like
        return State(like(spaces), like(moves), like(counts), like(alive[: used[ALIVE]]), 0 * used)
