"""Keeps `max_mass_above`: a piece's mass passes down to those that it touches, by area.

A piece that is slid under another takes its part of that one's load. The earlier carriers are not
relieved, so a piece's `carried` may be too high, but is never too low.
"""

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.bins import level_at
from layout_studio.kinds.boxes.methods.rebuilding.support import overlap
from layout_studio.kinds.boxes.methods.rebuilding.tables import NONE, Load, Rules
from layout_studio.solving.compiled import kernel


@kernel
def may_stand(rules: Rules, load: Load, piece: int, home: int) -> bool:
    """Whether the piece crushes nothing, is not crushed, and would not fall on something."""
    one = load.pieces[piece]
    item = load.items[one.item]
    load.tally.work += 20
    # Where a clearance parts the pieces, falling does no harm.
    may_fall = load.boxes[piece, rules.up] > rules.tolerance and rules.vertical_clearance == 0
    if may_fall and _contact_below(rules, load, piece, home, True) == 0:
        return False
    if not pass_down(rules, load, piece, home, item.mass, False):
        return False
    covered = weigh_from_above(rules, load, piece, home)  # Slow, and seldom matters.
    if (covered and item.max_mass_above == 0) or one.carried > item.max_mass_above:
        return False
    return one.carried == 0 or pass_down(rules, load, piece, home, item.mass + one.carried, False)


@kernel
def weigh_from_above(rules: Rules, load: Load, piece: int, home: int) -> bool:
    """Set what the piece would carry in this bin. Returns whether anything would stand on it."""
    boxes, other, mass, covered, looks = load.boxes, load.bins[home].last_piece, 0.0, False, 0
    while other != NONE:
        above = load.pieces[other]
        area = 0.0 if above.is_zone else _contact(rules, boxes[other], boxes[piece])
        if area > 0:
            part = area / (area + _contact_below(rules, load, other, home, False))
            mass += part * (load.items[above.item].mass + above.carried)
            covered = True
        other, looks = above.next_in_bin, looks + 1
    load.pieces[piece].carried = mass
    load.tally.work += 20 + (looks >> 1)
    return covered


@kernel
def pass_down(rules: Rules, load: Load, piece: int, home: int, mass: float, record: bool) -> bool:
    """Whether all under the piece can carry their part of this mass. If `record`, they get it."""
    pieces, boxes, waiting, count = load.pieces, load.boxes, load.below, 0
    while True:
        whole, box = _contact_below(rules, load, piece, home, False), boxes[piece]
        other = load.levels[home, level_at(box[rules.up], rules.tolerance)]
        while other != NONE:
            under = pieces[other]
            area = 0.0 if under.is_zone else _contact(rules, box, boxes[other])
            if area > 0:
                at = 0
                while at < count and waiting[at] != other:
                    at += 1
                if at == count:
                    waiting[at], under.added, count = other, 0.0, count + 1
                under.added += mass * area / whole
            load.tally.work += 3
            other = under.next_on_level
        if count == 0:
            return True
        highest, top = 0, rules.axes + rules.up  # The highest has got all that it will get.
        for at in range(count):
            if boxes[waiting[at], top] > boxes[waiting[highest], top]:
                highest = at
        count -= 1
        piece, waiting[highest] = waiting[highest], waiting[count]
        under = pieces[piece]
        mass, limit = under.added, load.items[under.item].max_mass_above
        if record:
            under.carried += mass
        elif limit == 0 or under.carried + mass > limit:
            return False


@kernel
def _contact(rules: Rules, upper: Floats, lower: Floats) -> float:
    """The share of one box's base that touches the other, at any time."""
    touches = abs(upper[rules.up] - lower[rules.axes + rules.up]) <= 10 * rules.tolerance
    return overlap(rules, upper, lower)[0] if touches else 0.0


@kernel
def _contact_below(rules: Rules, load: Load, piece: int, home: int, with_zones: bool) -> float:
    area, box = 0.0, load.boxes[piece]
    other = load.levels[home, level_at(box[rules.up], rules.tolerance)]
    while other != NONE:
        under = load.pieces[other]
        if with_zones or not under.is_zone:
            area += _contact(rules, box, load.boxes[other])
        other = under.next_on_level
    return area
