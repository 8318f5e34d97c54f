"""Turns a sequence into a pattern: each valley of the skyline takes the shape that fits it best.

A shape is a lot of like pieces in one turn. Among equal fits, the first in the sequence wins.
Shapes are chained by width, by height and all together, so that a close fit needs no scan.
"""

from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.skyline.outline import LEVEL, START, lift, next_valley
from layout_studio.solving.compiled import kernel

# The columns of `Shapes.table`. Its rows from len(order) on are the heads of the chains.
ACROSS, UP, LOT, BY_WIDTH, BY_HEIGHT, IN_ORDER = range(6)
SHAPE, LEFT, BOTTOM = range(3)  # The columns of `Progress.laid`.
_STAGES = BY_WIDTH, BY_HEIGHT, BY_HEIGHT, IN_ORDER
_END = -1


class Shapes(NamedTuple):
    table: Ints
    by_size: Ints  # The shapes in order of width, and of height.
    counts: Ints  # By lot, as is the worth of a piece.
    worth: Floats


class Settings(NamedTuple):
    near_bits: int  # Lengths that differ by less than 2**near_bits count as equal.
    preferred: int  # Only the first so many of the sequence may go early by fitting well.
    narrowest_first: bool
    avoids_slivers: bool  # Gaps too small for any shape that is left.


class Progress(NamedTuple):
    ground: Ints  # The skyline to start from.
    sky: Ints
    left: Ints  # Pieces, by lot.
    laid: Ints


@kernel
def lay(
    shapes: Shapes, settings: Settings, progress: Progress, order: Ints, spare: float
) -> tuple[float, int]:
    """The worth and the number of pieces laid. Gives up once more area than `spare` is wasted."""
    table, by_size, counts, worths = shapes
    near_bits, preferred, narrowest_first, avoids_slivers = settings
    ground, sky, left, laid = progress
    for row in range(len(ground)):
        sky[row, START], sky[row, LEVEL] = ground[row, START], ground[row, LEVEL]
    copy(counts, left)
    _chain(table, order, preferred, near_bits)
    count, worth, done, thin, flat = len(ground), 0.0, 0, 0, 0
    while spare >= 0 and done < len(laid):
        at = next_valley(sky, count, narrowest_first)
        while thin < len(order) and not left[table[by_size[ACROSS, thin], LOT]]:
            thin += 1
        if at == 0 or thin == len(order):
            break
        while not left[table[by_size[UP, flat], LOT]]:
            flat += 1
        thinnest, flattest = table[by_size[ACROSS, thin], ACROSS], table[by_size[UP, flat], UP]
        start, end, level = sky[at, START], sky[at + 1, START], sky[at, LEVEL]
        before, after = sky[at - 1, LEVEL] - level, sky[at + 1, LEVEL] - level
        gap, headroom = end - start, sky[0, LEVEL] - level
        shape = _END
        if gap >= thinnest and headroom >= flattest:
            valley = gap, headroom, max(before, after), min(before, after)
            least = thinnest * avoids_slivers, flattest * avoids_slivers
            shape = _choose(table, left, len(order), valley, least, near_bits)
        if shape == _END:
            rise = min(before, after)
            spare -= float(gap) * rise
        else:
            width, rise = table[shape, ACROSS], table[shape, UP]
            meets_before = _meets(rise, before, near_bits)
            meets_after = _meets(rise, after, near_bits)
            at_start = meets_before if meets_before != meets_after else before >= after
            x = start if at_start else end - width
            laid[done, SHAPE], laid[done, LEFT], laid[done, BOTTOM] = shape, x, level
            done += 1
            left[table[shape, LOT]] -= 1
            worth += worths[table[shape, LOT]]
            if not _meets(width, gap, near_bits):
                start, end = x, x + width
            if meets_before or meets_after:
                rise = before if at_start else after
        count = lift(sky, count, at, start, end, level + rise)
    return worth, done


@kernel
def copy(source: Ints, target: Ints) -> None:
    for at in range(len(source)):
        target[at] = source[at]


@kernel
def _chain(table: Ints, order: Ints, preferred: int, near_bits: int) -> None:
    """Links the shapes in the order of the sequence. Widths and heights are hashed to heads."""
    heads = len(order)
    mask = len(table) - heads - 1
    for head in range(heads, len(table)):
        table[head, BY_WIDTH] = table[head, BY_HEIGHT] = table[head, IN_ORDER] = _END
    for rank in range(len(order) - 1, -1, -1):
        shape = order[rank]
        table[shape, IN_ORDER], table[heads, IN_ORDER] = table[heads, IN_ORDER], shape
        if rank < preferred:
            for side in range(2):
                head, chain = heads + (table[shape, side] >> near_bits & mask), BY_WIDTH + side
                table[shape, chain], table[head, chain] = table[head, chain], shape


@kernel
def _meets(length: int, wanted: int, near_bits: int) -> bool:
    return (wanted - length) >> near_bits == 0


@kernel
def _choose(
    table: Ints,
    left: Ints,
    heads: int,
    valley: tuple[int, int, int, int],
    least: tuple[int, int],
    near_bits: int,
) -> int:
    """Best is a shape that spans the valley, then one level with a neighbour, then any.

    A fit is 2 for spanning and 1 more for each level neighbour, or 1 for only being level. Each
    chain is followed until no shape in it could fit better. One that leaves a sliver below the
    `least` width or height is the last resort.
    """
    gap, headroom, high, low = valley
    wanted = gap, high, low
    mask, best, best_fit = len(table) - heads - 1, _END, -3
    for stage in range(4):
        chain = _STAGES[stage]
        last = heads if chain == IN_ORDER else heads + (wanted[stage] >> near_bits & mask)
        enough = (4 if high == low else 3) if chain == BY_WIDTH else int(chain == BY_HEIGHT)
        while best_fit < enough and table[last, chain] != _END:
            shape = table[last, chain]
            if not left[table[shape, LOT]]:
                table[last, chain] = table[shape, chain]
                continue
            last, width, height = shape, table[shape, ACROSS], table[shape, UP]
            if width > gap or height > headroom:
                continue
            spans = _meets(width, gap, near_bits)
            level = int(_meets(height, high, near_bits)) + int(_meets(height, low, near_bits))
            fit = 2 + level if spans else min(level, 1)
            if not spans and gap - width < least[ACROSS]:
                fit = -1
            if headroom - height < least[UP] and not _meets(height, headroom, near_bits):
                fit = min(fit, 0) - 1
            if fit > best_fit and (fit > 0 or chain == IN_ORDER):
                best, best_fit = shape, fit
    return best
