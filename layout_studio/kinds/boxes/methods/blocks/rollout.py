"""Making moves, and completing a load greedily."""

from typing import NamedTuple

from layout_studio.algorithms.free_spaces import copy_row
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.catalogue import Block, Records
from layout_studio.kinds.boxes.methods.blocks.choosing import (
    lacking,
    next_space,
    rank_blocks,
    sides_of,
    too_large,
)
from layout_studio.kinds.boxes.methods.blocks.state import (
    BLOCK,
    CANDIDATES,
    CEILING,
    HIGH,
    LEAST,
    MAX_PRESSURE,
    MOVES,
    SPACES,
    SPARE_MASS,
    VALUE,
    WALLS,
    Offer,
    State,
    take_out,
)
from layout_studio.kinds.boxes.methods.blocks.tuning import MOVES_PER_FILTER, WORK_PER_STEP
from layout_studio.solving.compiled import inline_kernel, kernel


class Results(NamedTuple):
    choices: Floats  # The best moves into the latest space.
    values: Floats  # For each move tried, that of the completed load.
    best: Floats  # The best load's moves. The last row holds its VALUE, and as BLOCK their count.


@kernel
def play(
    offer: Offer,
    parent: State,
    moves: Floats,
    done: int,
    state: State,
    near: Floats,
    results: Results,
    greedy: bool,
) -> tuple[int, int]:
    """Make each of the `moves` from `done` on in a copy of `parent`, and complete that load.

    It returns after a step's work, with the new `done`. The copy is `state`: if that still has
    spaces, the next call carries on with it. Unless `greedy`, it stops as soon as there are blocks
    to choose from, and also returns how many. One kernel serves both uses, because a second would
    compile all that it calls again.
    """
    blocks, needs, axes, _, _, _, full_support = offer
    spaces, made, counts, candidates, used = state
    choices, values, best = results
    work = 0
    while done < len(moves) and work < WORK_PER_STEP:
        starting, move, found = used[SPACES] == 0, moves[done], 1
        if starting:
            _copy(parent, state)
        else:
            at = next_space(spaces, used[SPACES], axes)
            found, move = rank_blocks(offer, state, spaces[at], near, choices), choices[0]
            for rank in range(found):
                block = blocks[int(choices[rank, BLOCK])]
                _describe(choices[rank], block, spaces[at], axes[WALLS], made[used[MOVES] - 1])
            if found == 0:
                used[SPACES] -= 1
                copy_row(spaces, used[SPACES], spaces, at)
            elif not greedy:
                return done, found
        if found > 0:
            index = int(move[BLOCK])
            for entry in range(needs.shape[1]):
                counts[needs[index, entry].sort] -= needs[index, entry].number
            copy_row(moves if starting else choices, done if starting else 0, made, used[MOVES])
            used[MOVES] += 1
            used[SPACES] = _occupy(
                spaces, used[SPACES], move, blocks[index], axes[LEAST], full_support
            )
            if starting or used[MOVES] % (MOVES_PER_FILTER + used[CANDIDATES] // 1000) == 0:
                _filter(blocks, needs, parent.candidates if starting else candidates, state)
            if used[CANDIDATES] == 0 or used[MOVES] == len(made):
                used[SPACES] = 0
        work += used[CANDIDATES] + 30 * used[SPACES] + used[MOVES] + 100
        if used[SPACES] == 0:
            values[done] = value = made[used[MOVES] - 1, VALUE]
            if value > best[-1, VALUE]:
                _copy_rows(made, best, used[MOVES])
                best[-1, VALUE], best[-1, BLOCK] = value, used[MOVES]
            done += 1
    return done, 0


@inline_kernel
def _describe(move: Floats, block: Block, space: Floats, walls: Floats, previous: Floats) -> None:
    """Completes the row of the move that puts the block at the anchor of the space."""
    for axis in range(3):
        side, low, high = block.sides[axis], space[axis], space[HIGH + axis]
        move[axis] = low if low <= walls[axis] - high else high - side
        move[HIGH + axis] = move[axis] + side
    move[MAX_PRESSURE] = min(block.max_pressure, space[MAX_PRESSURE] - block.pressure)
    move[CEILING] = space[HIGH + 2]
    move[VALUE], move[SPARE_MASS] = previous[VALUE] + block.value, previous[SPARE_MASS] - block.mass


@inline_kernel
def _occupy(
    spaces: Floats, count: int, move: Floats, block: Block, least: Floats, full_support: bool
) -> int:
    """Returns the new count of spaces. With full support, one is added on the block's flat top."""
    count = take_out(spaces, count, move, least, full_support)
    if full_support and move[MAX_PRESSURE] >= 0 and move[CEILING] - move[HIGH + 2] >= least[2]:
        top = spaces[count]
        for axis in range(2):
            top[axis], top[HIGH + axis] = move[axis], move[axis] + block.top[axis]
        top[2], top[HIGH + 2], top[MAX_PRESSURE] = move[HIGH + 2], move[CEILING], move[MAX_PRESSURE]
        count += count < len(spaces) - 1
    return count


@inline_kernel
def _filter(blocks: Records, needs: Records, earlier: Ints, state: State) -> None:
    """Of the earlier candidates, keeps those with boxes and payload left, and perhaps room."""
    spaces, moves, counts, candidates, used = state
    x = y = z = volume = 0.0
    for at in range(used[SPACES]):
        a, b, c = sides_of(spaces[at])
        x, y, z, volume = max(x, a), max(y, b), max(z, c), max(volume, a * b * c)
    kept, spare_mass = 0, moves[used[MOVES] - 1, SPARE_MASS]
    for at in range(used[CANDIDATES]):
        candidates[kept] = index = earlier[at]
        block = blocks[index]
        bulky = block.sides[0] * block.sides[1] * block.sides[2] > volume
        lacks = lacking(block, needs[index], counts, spare_mass)
        kept += not (bulky | lacks | too_large(block, (x, y, z)))
    used[CANDIDATES] = kept


@inline_kernel
def _copy(parent: State, state: State) -> None:
    """All but the candidates, which `_filter` takes over."""
    for entry in range(len(state.used)):
        state.used[entry] = parent.used[entry]
    for sort in range(len(state.counts)):
        state.counts[sort] = parent.counts[sort]
    _copy_rows(parent.spaces, state.spaces, state.used[SPACES])
    _copy_rows(parent.moves, state.moves, state.used[MOVES])


@inline_kernel
def _copy_rows(source: Floats, target: Floats, count: int) -> None:
    for row in range(count):
        copy_row(source, row, target, row)
