"""Turns a sequence into a pattern: each valley of the skyline takes the shape that fits it best.

A shape is a lot of like pieces in one turn. Among equal fits, the first in the sequence wins.
Shapes are chained by width, by height and all together, so that a close fit needs no scan.
"""

from typing import NamedTuple

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.skyline.outline import LEVEL, START, lift, next_valley
from layout_studio.solving.compiled import allocating_kernel

# The columns of `shapes`. Its rows from len(order) on are the heads of the chains.
ACROSS, UP, LOT, BY_WIDTH, BY_HEIGHT, IN_ORDER = range(6)
_STAGES = BY_WIDTH, BY_HEIGHT, BY_HEIGHT, IN_ORDER
_END = -1


class Job(NamedTuple):
    """Lots to lay on `ground`, and the arrays to work in.

    Lengths that differ by less than 2**`blur` count as equal. Only the first `keen` shapes of the
    sequence may jump the queue by fitting well. `rising` sorts the shapes by width and by height.
    A sliver is a gap too small for any shape that is left.
    """

    shapes: Ints
    rising: Ints
    counts: Ints
    worth: Floats
    ground: Ints
    blur: int
    keen: int
    narrowest_first: bool
    shuns_slivers: bool
    sky: Ints
    left: Ints
    laid: Ints  # Shape, x and y.


@allocating_kernel
def lay(job: Job, order: Ints, spare: float) -> tuple[float, int]:
    """The worth and the number of pieces laid. Gives up once more area than `spare` is wasted."""
    shapes, rising, sky, left, laid = job.shapes, job.rising, job.sky, job.left, job.laid
    _reset(job, order)
    count, worth, done, thin, flat = len(job.ground), 0.0, 0, 0, 0
    while spare >= 0 and done < len(laid):
        at = next_valley(sky, count, job.narrowest_first)
        while thin < len(order) and not left[shapes[rising[ACROSS, thin], LOT]]:
            thin += 1
        if at == 0 or thin == len(order):
            break
        while not left[shapes[rising[UP, flat], LOT]]:
            flat += 1
        least = shapes[rising[ACROSS, thin], ACROSS], shapes[rising[UP, flat], UP]
        start, end, level = sky[at, START], sky[at + 1, START], sky[at, LEVEL]
        before, after = sky[at - 1, LEVEL] - level, sky[at + 1, LEVEL] - level
        valley = end - start, sky[0, LEVEL] - level, max(before, after), min(before, after)
        shape = _END
        if valley[0] >= least[0] and valley[1] >= least[1]:
            slivers = least if job.shuns_slivers else (0, 0)
            shape = _choose(shapes, left, len(order), valley, slivers, job.blur)
        if shape == _END:
            rise = min(before, after)
            spare -= float(end - start) * rise
        else:
            width, rise = shapes[shape, ACROSS], shapes[shape, UP]
            meets_before = _meets(rise, before, job.blur)
            meets_after = _meets(rise, after, job.blur)
            at_start = meets_before if meets_before != meets_after else before >= after
            x = start if at_start else end - width
            laid[done, 0], laid[done, 1], laid[done, 2] = shape, x, level
            done += 1
            left[shapes[shape, LOT]] -= 1
            worth += job.worth[shapes[shape, LOT]]
            if not _meets(width, end - start, job.blur):
                start, end = x, x + width
            if meets_before or meets_after:
                rise = before if at_start else after
        count = lift(sky, count, at, start, end, level + rise)
    return worth, done


@allocating_kernel
def _reset(job: Job, order: Ints) -> None:
    shapes, heads = job.shapes, len(order)
    mask = len(shapes) - heads - 1
    for row in range(len(job.ground)):
        job.sky[row, START], job.sky[row, LEVEL] = job.ground[row, START], job.ground[row, LEVEL]
    for lot in range(len(job.counts)):
        job.left[lot] = job.counts[lot]
    for head in range(heads, len(shapes)):
        shapes[head, BY_WIDTH] = shapes[head, BY_HEIGHT] = shapes[head, IN_ORDER] = _END
    for rank in range(len(order) - 1, -1, -1):
        shape = order[rank]
        shapes[shape, IN_ORDER], shapes[heads, IN_ORDER] = shapes[heads, IN_ORDER], shape
        if rank < job.keen:
            for side in range(2):
                head, chain = heads + (shapes[shape, side] >> job.blur & mask), BY_WIDTH + side
                shapes[shape, chain], shapes[head, chain] = shapes[head, chain], shape


@allocating_kernel
def _meets(length: int, wanted: int, blur: int) -> bool:
    return (wanted - length) >> blur == 0


@allocating_kernel
def _choose(
    shapes: Ints,
    left: Ints,
    heads: int,
    valley: tuple[int, int, int, int],
    least: tuple[int, int],
    blur: int,
) -> int:
    """Best is a shape that spans the valley, then one level with a neighbour, then any.

    One that leaves a sliver below the `least` width or height is the last resort.
    """
    gap, headroom, high, low = valley
    wanted = gap, high, low
    mask, best, best_fit = len(shapes) - heads - 1, _END, -3
    for stage in range(4):
        chain = _STAGES[stage]
        last = heads if chain == IN_ORDER else heads + (wanted[stage] >> blur & mask)
        enough = (4 if high == low else 3) if chain == BY_WIDTH else int(chain == BY_HEIGHT)
        while best_fit < enough and shapes[last, chain] != _END:
            shape = shapes[last, chain]
            if not left[shapes[shape, LOT]]:
                shapes[last, chain] = shapes[shape, chain]
                continue
            last, width, height = shape, shapes[shape, ACROSS], shapes[shape, UP]
            if width > gap or height > headroom:
                continue
            spans = _meets(width, gap, blur)
            level = int(_meets(height, high, blur)) + int(_meets(height, low, blur))
            fit = 2 + level if spans else min(level, 1)
            if not spans and gap - width < least[0]:
                fit = -1
            if headroom - height < least[1] and not _meets(height, headroom, blur):
                fit = min(fit, 0) - 1
            if fit > best_fit and (fit > 0 or chain == IN_ORDER):
                best, best_fit = shape, fit
    return best
