"""Which blocks suit a space best, by the VCS function of Araya, Guerrero and Nuñez.

A block's appeal is scaled by the share of its surface that touches something, to the fourth
power, and by the share of the space that can still be filled once the block is in it.
"""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.catalogue import MASS, PRESSURE
from layout_studio.kinds.boxes.methods.blocks.spaces import BEARS, HIGH
from layout_studio.kinds.boxes.methods.blocks.state import (
    ALIVE,
    APPEAL,
    CELL_RATES,
    MOVES,
    SPARE,
    WALLS,
    State,
    Stock,
)
from layout_studio.solving.compiled import inline_kernel

PATIENCE = 200  # The most blocks whose contacts are measured for one choice.


@inline_kernel
def rank_blocks(stock: Stock, state: State, space: Floats, near: Floats, ranking: Floats) -> int:
    """Fills `ranking` with rows of score and block, best first, and returns how many."""
    blocks, needs, usable, rates = stock.blocks, stock.needs, stock.usable, stock.axes[CELL_RATES]
    x, y, z = space[HIGH] - space[0], space[HIGH + 1] - space[1], space[HIGH + 2] - space[2]
    spare, counts, alive = state.moves[state.used[MOVES] - 1, SPARE], state.counts, state.alive
    found, neighbours, bar = 0, -1, 0.0
    patience = PATIENCE + 4 * len(ranking)
    first = _first_below(blocks, alive, state.used[ALIVE], stock.densest * x * y * z)
    for at in range(first, state.used[ALIVE]):
        block = alive[at]
        a, b, c = blocks[block, 0], blocks[block, 1], blocks[block, 2]
        if (a > x) | (b > y) | (c > z):
            continue
        if blocks[block, APPEAL] <= bar or not patience:
            break
        if blocks[block, APPEAL] * _most_touching(a, b, c, x, y, z, stock.reach) ** 4 <= bar:
            continue
        short = (blocks[block, MASS] > spare) | (blocks[block, PRESSURE] > space[BEARS])
        for entry in range(needs.shape[1]):
            short |= needs[block, entry, 1] > counts[needs[block, entry, 0]]
        if short:
            continue
        score = blocks[block, APPEAL] * (a + usable[0, int((x - a) * rates[0])]) / (x * y * z)
        score *= (b + usable[1, int((y - b) * rates[1])]) * (c + usable[2, int((z - c) * rates[2])])
        if score <= bar:
            continue
        if neighbours < 0:
            neighbours = _gather(
                state.moves, state.used[MOVES], space, stock.axes, stock.reach, near
            )
        patience -= 1
        score *= _touching(near, neighbours, a, b, c, stock.reach) ** 4
        if score > bar:
            found = min(found + 1, len(ranking))
            place = found - 1
            while place and ranking[place - 1, 0] < score:
                ranking[place, 0], ranking[place, 1] = ranking[place - 1, 0], ranking[place - 1, 1]
                place -= 1
            ranking[place, 0], ranking[place, 1] = score, block
            bar = ranking[found - 1, 0] if found == len(ranking) else 0.0
    return found


@inline_kernel
def _first_below(blocks: Floats, alive: Ints, end: int, appeal: float) -> int:
    """The first place in `alive` with no more than this appeal."""
    first = 0
    while first < end:
        middle = (first + end) // 2
        if blocks[alive[middle], APPEAL] > appeal:
            first = middle + 1
        else:
            end = middle
    return first


@inline_kernel
def _gather(
    moves: Floats, count: int, space: Floats, axes: Floats, reach: float, near: Floats
) -> int:
    """Fills the columns of `near` with what borders the space, as seen from its anchor corner."""
    found = 0
    for at in range(count):
        close, facing = True, 0
        for axis in range(3):
            low, high = space[axis], space[HIGH + axis]
            gap = max(moves[at, axis] - high, low - moves[at, HIGH + axis])
            close &= gap <= reach * (high - low)
            facing += gap < 0
        if close and facing >= 2:
            for axis in range(3):
                low, high = moves[at, axis], moves[at, HIGH + axis]
                if space[axis] <= axes[WALLS, axis] - space[HIGH + axis]:
                    low, high = low - space[axis], high - space[axis]
                else:
                    low, high = space[HIGH + axis] - high, space[HIGH + axis] - low
                near[axis, found], near[HIGH + axis, found] = max(low, 0.0), high
            found += 1
    return found


@inline_kernel
def _most_touching(
    a: float, b: float, c: float, x: float, y: float, z: float, reach: float
) -> float:
    """A quick bound: a face away from the anchor touches only if the block spans the space."""
    far = b * c * (x - a <= reach * a) + a * c * (y - b <= reach * b) + a * b * (z - c <= reach * c)
    return 0.51 + far / (2 * (a * b + b * c + a * c))


@inline_kernel
def _touching(near: Floats, count: int, a: float, b: float, c: float, reach: float) -> float:
    """The share of a block's surface that has something within reach. Never quite 0."""
    area = 0.0
    for at in range(count):
        x = min(near[HIGH, at], a) - near[0, at]
        y = min(near[HIGH + 1, at], b) - near[1, at]
        z = min(near[HIGH + 2, at], c) - near[2, at]
        close = (x >= -reach * a) & (y >= -reach * b) & (z >= -reach * c)
        x, y, z = max(x, 0.0), max(y, 0.0), max(z, 0.0)
        area += close * (x * y + y * z + x * z)
    return min(1.0, 0.01 + area / (2 * (a * b + b * c + a * c)))
