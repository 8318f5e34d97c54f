"""Making moves, and completing a load greedily."""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.catalogue import BEARING, MASS, PRESSURE, TOP
from layout_studio.kinds.boxes.methods.blocks.choosing import rank_blocks
from layout_studio.kinds.boxes.methods.blocks.spaces import (
    BEARS,
    HIGH,
    SPACE_COLUMNS,
    carve,
    most_cornered,
)
from layout_studio.kinds.boxes.methods.blocks.state import (
    ALIVE,
    BLOCK,
    CEILING,
    LEAST,
    MOVE_COLUMNS,
    MOVES,
    PULLS,
    SPACES,
    SPARE,
    VALUE,
    WALLS,
    WORTH,
    State,
    Stock,
)
from layout_studio.solving.compiled import allocating_kernel, inline_kernel

SLICE = 3_000_000  # Blocks and spaces to look at before a kernel returns.
SIFT_EVERY = 4  # Moves, or more if there are thousands of blocks.


@inline_kernel
def next_moves(stock: Stock, state: State, moves: Floats, near: Floats, ranking: Floats) -> int:
    """Writes the best moves into the next space and returns how many; 0 if it drops the space."""
    spaces, used, walls = state.spaces, state.used, stock.axes[WALLS]
    space = spaces[most_cornered(spaces, used[SPACES], walls, stock.axes[PULLS])]
    found = rank_blocks(stock, state, space, near, ranking)
    for at in range(found):
        block = int(ranking[at, 1])
        for axis in range(3):
            side, low, high = stock.blocks[block, axis], space[axis], space[HIGH + axis]
            moves[at, axis] = low if low <= walls[axis] - high else high - side
            moves[at, HIGH + axis] = moves[at, axis] + side
        left = space[BEARS] - stock.blocks[block, PRESSURE]
        moves[at, BEARS] = min(stock.blocks[block, BEARING], left)
        moves[at, BLOCK], moves[at, CEILING] = block, space[HIGH + 2]
        moves[at, VALUE] = state.moves[used[MOVES] - 1, VALUE] + stock.blocks[block, WORTH]
        moves[at, SPARE] = state.moves[used[MOVES] - 1, SPARE] - stock.blocks[block, MASS]
    if not found:
        used[SPACES] -= 1
        for column in range(SPACE_COLUMNS):
            space[column] = spaces[used[SPACES], column]
    return found


@inline_kernel
def _make(stock: Stock, state: State, move: Floats) -> None:
    spaces, used, block, least = state.spaces, state.used, int(move[BLOCK]), stock.axes[LEAST]
    for column in range(MOVE_COLUMNS):
        state.moves[used[MOVES], column] = move[column]
    used[MOVES] += 1
    for entry in range(stock.needs.shape[1]):
        state.counts[stock.needs[block, entry, 0]] -= stock.needs[block, entry, 1]
    count = carve(spaces, used[SPACES], move, least, stock.grounded)
    if stock.grounded and move[BEARS] >= 0 and move[CEILING] - move[HIGH + 2] >= least[2]:
        for axis in range(2):
            spaces[count, axis] = move[axis]
            spaces[count, HIGH + axis] = move[axis] + stock.blocks[block, TOP + axis]
        spaces[count, 2], spaces[count, HIGH + 2] = move[HIGH + 2], move[CEILING]
        spaces[count, BEARS] = move[BEARS]
        count = min(count + 1, len(spaces) - 1)
    used[SPACES] = count if used[MOVES] < len(state.moves) else 0


@inline_kernel
def _sift(stock: Stock, state: State, alive: Ints, count: int) -> None:
    """Keeps those of the blocks for which there are boxes and mass left, and perhaps room."""
    blocks, needs, counts, spaces = stock.blocks, stock.needs, state.counts, state.spaces
    x = y = z = volume = 0.0
    for at in range(state.used[SPACES]):
        a, b = spaces[at, HIGH] - spaces[at, 0], spaces[at, HIGH + 1] - spaces[at, 1]
        c = spaces[at, HIGH + 2] - spaces[at, 2]
        x, y, z, volume = max(x, a), max(y, b), max(z, c), max(volume, a * b * c)
    kept, spare = 0, state.moves[state.used[MOVES] - 1, SPARE]
    for at in range(count):
        block = alive[at]
        a, b, c = blocks[block, 0], blocks[block, 1], blocks[block, 2]
        fits = (a <= x) & (b <= y) & (c <= z) & (a * b * c <= volume)
        fits &= blocks[block, MASS] <= spare
        for entry in range(needs.shape[1]):
            fits &= needs[block, entry, 1] <= counts[needs[block, entry, 0]]
        state.alive[kept] = block
        kept += fits
    state.used[ALIVE] = kept
    if not kept:
        state.used[SPACES] = 0


@inline_kernel
def _copy_rows(source: Floats, target: Floats, count: int) -> None:
    for at in range(count):
        for column in range(source.shape[1]):
            target[at, column] = source[at, column]


@allocating_kernel
def follow(stock: Stock, parent: State, move: Floats, child: State) -> None:
    """Makes `child` the state after the move."""
    _copy_rows(parent.spaces, child.spaces, parent.used[SPACES])
    _copy_rows(parent.moves, child.moves, parent.used[MOVES])
    for sort in range(len(parent.counts)):
        child.counts[sort] = parent.counts[sort]
    child.used[SPACES], child.used[MOVES] = parent.used[SPACES], parent.used[MOVES]
    _make(stock, child, move)
    _sift(stock, child, parent.alive, parent.used[ALIVE])


@allocating_kernel
def try_moves(
    stock: Stock,
    parent: State,
    moves: Floats,
    done: int,
    trial: State,
    values: Floats,
    best: Floats,
) -> int:
    """Completes the load after each move from `done` on, for one slice. Returns the new `done`.

    A `trial` with spaces left is resumed. `best` takes the moves of a load that beats the value
    in its last row, where their count is kept as the BLOCK.
    """
    near, ranking = np.empty((6, len(trial.moves))), np.empty((1, 2))
    choice, used, work = np.empty((1, MOVE_COLUMNS)), trial.used, 0
    while done < len(moves) and work < SLICE:
        if not used[SPACES]:
            follow(stock, parent, moves[done], trial)
        elif next_moves(stock, trial, choice, near, ranking):
            _make(stock, trial, choice[0])
            if used[MOVES] % (SIFT_EVERY + used[ALIVE] // 1000) == 0:
                _sift(stock, trial, trial.alive, used[ALIVE])
        work += used[ALIVE] + 30 * used[SPACES] + used[MOVES] + 100
        if not used[SPACES]:
            values[done] = trial.moves[used[MOVES] - 1, VALUE]
            if values[done] > best[-1, VALUE]:
                _copy_rows(trial.moves, best, used[MOVES])
                best[-1, VALUE], best[-1, BLOCK] = values[done], used[MOVES]
            done += 1
    return done


@allocating_kernel
def branches(stock: Stock, state: State, width: int) -> Floats:
    """The best moves into the first space that takes a block."""
    near, ranking = np.empty((6, len(state.moves))), np.empty((width, 2))
    moves, found = np.empty((width, MOVE_COLUMNS)), 0
    while state.used[SPACES] and not found:
        found = next_moves(stock, state, moves, near, ranking)
    return moves[:found]
