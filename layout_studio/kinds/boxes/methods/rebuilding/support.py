"""Keeps pieces out of the air: by a share of their base, or by a carrier at every moment."""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.rebuilding.bins import gap_row, level_at
from layout_studio.kinds.boxes.methods.rebuilding.tables import NONE, Gaps, Load, Rules
from layout_studio.solving.compiled import kernel


@kernel
def overlap(rules: Rules, upper: Floats, lower: Floats) -> tuple[float, float]:
    """The shares of one box's base and of its stay that lie over the other, at any height."""
    base = stay = 1.0
    for axis in range(rules.axes):
        if axis != rules.up:
            low, high = upper[axis], upper[rules.axes + axis]
            shared = min(high, lower[rules.axes + axis]) - max(low, lower[axis])
            if shared <= 10 * rules.tolerance:  # The score takes this for rounding.
                return 0.0, 0.0
            if axis != rules.time:
                base *= shared / (high - low)
            elif shared < high - low - rules.tolerance:
                stay = shared / (high - low)
    return base, stay


@kernel
def find_carriers(
    rules: Rules, load: Load, gaps: Gaps, item: int, region: Floats, home: int, most: int
) -> int:
    """List in `load.below` what the item could stand on at the region's floor. Returns how many.

    Support needs a piece that touches. For a rest, a zone will do, or a piece at its gap.
    """
    up, count = rules.up, 0
    gap = rules.vertical_clearance * rules.must_rest
    any_level = rules.must_rest and load.items[item].has_gaps > 0
    level = level_at(region[up] - gap, rules.tolerance)
    piece = load.bins[home].last_piece if any_level else load.levels[home, level]
    while piece != NONE and count < most:
        under, box = load.pieces[piece], load.boxes[piece]
        if any_level:
            gap = gaps.distances[gap_row(gaps, under.item, item), up]
        top = box[rules.axes + up] + gap * (1 - under.is_zone)
        carries = abs(top - region[up]) <= rules.tolerance and rules.must_rest >= under.is_zone
        if carries and overlap(rules, region, box)[0] > 0:
            load.below[count] = piece
            count += 1
        load.tally.work += 1
        piece = under.next_in_bin if any_level else under.next_on_level
    return count


@kernel
def shortfall(rules: Rules, boxes: Floats, carriers: Ints, count: int, box: Floats) -> float:
    """The share of support that is missing, or of the stay from the first moment in the air."""
    if not rules.must_rest:
        missing = rules.support - 1e-7
        for at in range(count):
            base, stay = overlap(rules, box, boxes[carriers[at]])
            missing -= base * (stay == 1)
        return max(0.0, missing)
    first, last = rules.time, rules.axes + rules.time
    start, end = box[first], box[last]
    now: float = start
    while now < end - rules.tolerance:
        until = now
        for at in range(count):
            under = boxes[carriers[at]]
            lasts = under[first] <= now + rules.tolerance and under[last] > until
            if lasts and overlap(rules, box, under)[0] > 0:
                until = under[last]
        if until == now:
            left: float = (end - now) / (end - start)
            return left
        now = until
    return 0.0


@kernel
def needs_carriers(rules: Rules, floor: float) -> bool:
    return (rules.must_rest or rules.support > 0) and floor > rules.tolerance


@kernel
def unsupported(
    rules: Rules, load: Load, gaps: Gaps, first: int, end: int, home: int
) -> tuple[int, float]:
    """Of a range of pieces, the first that lacks support and its shortfall.

    Only those count that are in this bin, or in none yet and are tried in this one.
    """
    for piece in range(first, end):
        one, box = load.pieces[piece], load.boxes[piece]
        if (one.bin == home or piece >= rules.locked) and needs_carriers(rules, box[rules.up]):
            count = find_carriers(rules, load, gaps, one.item, box, home, len(load.below))
            missing = shortfall(rules, load.boxes, load.below, count, box)
            if missing > 0:
                return piece, missing
    return NONE, 0.0


@kernel
def propping(rules: Rules, above: Floats, box: Floats, gap: float, thinnest: float) -> float:
    """How much a box helps one that hangs: most by carrying it, less by raising a carrier."""
    base, stay = overlap(rules, above, box)
    share = base * (stay if rules.must_rest or stay == 1 else 0.0)
    between = above[rules.up] - box[rules.axes + rules.up] - gap * rules.must_rest
    if abs(between) <= rules.tolerance:
        return 2 * share
    return share if between >= thinnest else -share * (between > 0)
