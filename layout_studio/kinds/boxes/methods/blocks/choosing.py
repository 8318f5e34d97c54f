"""Which blocks suit a space best, by the VCS function of Araya, Guerrero and Nuñez.

A block's score is its priority, times the share of the space that can still be filled once the
block is in it, times the fourth power of the share of its surface that touches something. A block
goes to the space's anchor: the corner that is nearest to a corner of the container.
"""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.blocks.catalogue import Block, Records
from layout_studio.kinds.boxes.methods.blocks.state import (
    BLOCK,
    CANDIDATES,
    CELL_RATES,
    HIGH,
    MAX_PRESSURE,
    MOVES,
    SCORE,
    SPARE_MASS,
    WALLS,
    WEIGHTS,
    Offer,
    State,
)
from layout_studio.kinds.boxes.methods.blocks.tuning import MOST_MEASURED
from layout_studio.solving.compiled import inline_kernel

Sides = tuple[float, float, float]


@inline_kernel
def next_space(spaces: Floats, count: int, axes: Floats) -> int:
    """The space nearest to a corner of the container, and the largest of those."""
    best, nearest, largest = 0, 1e300, 0.0
    for at in range(count):
        distance, volume = 0.0, 1.0
        for axis in range(3):
            low, high = spaces[at, axis], spaces[at, HIGH + axis]
            distance += axes[WEIGHTS, axis] * min(low, axes[WALLS, axis] - high)
            volume *= high - low
        if distance < nearest or (distance == nearest and volume > largest):
            best, nearest, largest = at, distance, volume
    return best


@inline_kernel
def rank_blocks(offer: Offer, state: State, space: Floats, near: Floats, choices: Floats) -> int:
    """Writes the best blocks and their scores into `choices`, best first. Returns how many."""
    blocks, needs, axes, usable, gap, top_density, _ = offer
    _, moves, counts, candidates, used = state
    room = x, y, z = sides_of(space)
    spare_mass, end = moves[used[MOVES] - 1, SPARE_MASS], used[CANDIDATES]
    found, neighbours, to_beat, budget = 0, -1, 0.0, MOST_MEASURED + 4 * len(choices)
    for at in range(_first_below(blocks, candidates, end, top_density * x * y * z), end):
        index = candidates[at]
        block = blocks[index]
        if too_large(block, room):
            continue
        if block.priority <= to_beat or budget == 0:
            break
        sides = block.sides[0], block.sides[1], block.sides[2]
        if block.priority * _contact_bound(sides, room, gap) <= to_beat:
            continue
        if block.pressure > space[MAX_PRESSURE] or lacking(block, needs[index], counts, spare_mass):
            continue
        score = block.priority / (x * y * z)
        for axis in range(3):
            cells = int((room[axis] - sides[axis]) * axes[CELL_RATES, axis])
            score *= sides[axis] + usable[axis, cells]
        if score > to_beat:
            if neighbours < 0:
                neighbours = _find_neighbours(moves, used[MOVES], space, axes[WALLS], gap, near)
            budget -= 1
            score *= _contact(near, neighbours, sides, gap)
            if score > to_beat:
                found += found < len(choices)
                _insert(choices, found - 1, index, score)
                to_beat = choices[found - 1, SCORE] if found == len(choices) else 0.0
    return found


@inline_kernel
def sides_of(space: Floats) -> Sides:
    return space[HIGH] - space[0], space[HIGH + 1] - space[1], space[HIGH + 2] - space[2]


@inline_kernel
def too_large(block: Block, room: Sides) -> bool:
    sides = block.sides
    excess: float = max(max(sides[0] - room[0], sides[1] - room[1]), sides[2] - room[2])
    return excess > 0


@inline_kernel
def lacking(block: Block, needs: Records, counts: Ints, spare_mass: float) -> bool:
    """Whether the payload or the boxes for the block have run out."""
    lacks: bool = block.mass > spare_mass
    for entry in range(len(needs)):
        lacks |= needs[entry].number > counts[needs[entry].sort]
    return lacks


@inline_kernel
def _insert(choices: Floats, last: int, block: int, score: float) -> None:
    while last > 0 and choices[last - 1, SCORE] < score:
        choices[last, SCORE], choices[last, BLOCK] = (
            choices[last - 1, SCORE],
            choices[last - 1, BLOCK],
        )
        last -= 1
    choices[last, SCORE], choices[last, BLOCK] = score, block


@inline_kernel
def _first_below(blocks: Records, candidates: Ints, end: int, priority: float) -> int:
    """The first of the candidates with no more than this priority."""
    first = 0
    while first < end:
        middle = (first + end) >> 1
        if blocks[candidates[middle]].priority > priority:
            first = middle + 1
        else:
            end = middle
    return first


@inline_kernel
def _find_neighbours(
    moves: Floats, count: int, space: Floats, walls: Floats, gap: float, near: Floats
) -> int:
    """Fills the columns of `near` with what borders the space, measured from its anchor."""
    found = 0
    for at in range(count):
        close, overlapping = True, 0
        for axis in range(3):
            low, high = space[axis], space[HIGH + axis]
            distance = max(moves[at, axis] - high, low - moves[at, HIGH + axis])
            close &= distance <= gap * (high - low)
            overlapping += distance < 0
        if close and overlapping >= 2:
            for axis in range(3):
                low, high = space[axis], space[HIGH + axis]
                start, end = moves[at, axis], moves[at, HIGH + axis]
                at_low = low <= walls[axis] - high
                near[axis, found] = max(start - low if at_low else high - end, 0.0)
                near[HIGH + axis, found] = end - low if at_low else high - start
            found += 1
    return found


@inline_kernel
def _contact_bound(sides: Sides, room: Sides, gap: float) -> float:
    """No less than `_contact`: a face away from the anchor touches only if the block spans."""
    (a, b, c), (x, y, z) = sides, room
    far = b * c * (x - a <= gap * a) + a * c * (y - b <= gap * b) + a * b * (z - c <= gap * c)
    share = 0.51 + far / (2 * (a * b + b * c + a * c))
    return (share * share) * (share * share)


@inline_kernel
def _contact(near: Floats, count: int, sides: Sides, gap: float) -> float:
    """The fourth power of the share of a block's surface that touches. Never quite 0."""
    (a, b, c), area = sides, 0.0
    for at in range(count):
        x = min(near[HIGH, at], a) - near[0, at]
        y = min(near[HIGH + 1, at], b) - near[1, at]
        z = min(near[HIGH + 2, at], c) - near[2, at]
        close = (x >= -gap * a) & (y >= -gap * b) & (z >= -gap * c)
        x, y, z = max(x, 0.0), max(y, 0.0), max(z, 0.0)
        area += close * (x * y + y * z + x * z)
    share = min(1.0, 0.01 + area / (2 * (a * b + b * c + a * c)))
    return (share * share) * (share * share)
