"""Finds support: for a piece in a free space, and for locked pieces that hang in the air."""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.rebuilding.bins import shared_base, support_lacking
from layout_studio.kinds.boxes.methods.rebuilding.cargo import HIGH, LOW, NONE, Cargo, Load, gap_row
from layout_studio.kinds.boxes.methods.rebuilding.spaces import fit
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def carriers(
    boxes: Floats, chain: Ints, piece: int, space: Floats, up: int, slack: float, found: Ints
) -> tuple[int, int]:
    """List the pieces right under the space. Returns how many, and how many were looked at."""
    count = looks = 0
    while piece != NONE and count < len(found):
        under = abs(boxes[piece, HIGH, up] - space[LOW, up]) <= slack
        for axis in range(space.shape[1]):
            meets = boxes[piece, HIGH, axis] > space[LOW, axis]
            under &= axis == up or (meets and boxes[piece, LOW, axis] < space[HIGH, axis])
        found[count] = piece
        count, looks, piece = count + under, looks + 1, chain[piece]
    return count, looks


@allocating_kernel
def find_footing(
    cargo: Cargo, boxes: Floats, under: Ints, spaces: Floats, row: int, size: Floats, box: Floats
) -> bool:
    """Leave the box if the pieces `under` support it, or else try it over each of them."""
    up, time, slack = cargo.up, cargo.time, cargo.tolerance
    for attempt in range(len(under) + 1):
        if attempt:
            fit(spaces, row, size, boxes[under[attempt - 1], LOW], up, slack, box)
        share = 0.0
        for piece in under:
            share += shared_base(box, boxes, piece, up, time, slack)
        if share >= cargo.support - 5e-8:
            return True
    return False


@allocating_kernel
def hanging_piece(cargo: Cargo, load: Load, home: int) -> int:
    for piece in range(cargo.locked if cargo.support > 0 or cargo.must_rest else 0):
        item, box = cargo.items[piece], load.boxes[piece]
        if load.bins[piece] == home and support_lacking(cargo, load, item, box, home) > 0:
            return piece
    return NONE


@allocating_kernel
def propping(cargo: Cargo, load: Load, hanging: int, item: int, box: Floats) -> float:
    """Best is to carry the piece; next, to leave room under it for one that does."""
    up, slack, above = cargo.up, cargo.tolerance, load.boxes[hanging]
    # Where it need only rest, some of its time counts, and so does a piece at the gap below it.
    time, gap = cargo.time, 0.0
    if cargo.must_rest:
        time, gap = NONE, cargo.gaps[gap_row(cargo, item, cargo.items[hanging]), up]
    share = shared_base(above, box.reshape(1, 2, box.shape[1]), 0, up, time, slack)
    between = above[LOW, up] - box[HIGH, up] - gap
    if abs(between) <= slack:
        return 2 * share
    return share if between >= cargo.smallest[up] else -share * (between > 0)
