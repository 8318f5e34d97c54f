"""Gravity, as in section 4.3.1 of the paper: where there is a z axis, nothing floats.

In each bin the unlocked pieces fall, lowest first, until they meet the floor, a zone or a piece
from which no other axis parts them. Such pairs keep their order, so a valid layout stays valid.
A piece that has its `support` touches something already, and stays where it is. So does one that
rests on something for all of its time; but falling need not bring a piece to such a rest.

A bin stays as it is if falling would put more on a piece than its `max_mass_above`.

Falling never raises the cost, unless a link costs along z or a position cost rewards height.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.core.layout import Layout
from layout_studio.kinds.boxes.methods.instance import Home, Instance, Piece
from layout_studio.kinds.boxes.scoring.contacts import contacts_among
from layout_studio.kinds.boxes.scoring.load_limits import _masses_above as masses_above
from layout_studio.kinds.boxes.scoring.placed import Placed
from layout_studio.solving.compiled import allocating_kernel
from layout_studio.solving.run import Run

_ZONE, _WITHOUT_GAPS = 0, 1  # The first two sorts in the table of gaps.


def offer_settled(
    instance: Instance, run: Run, pieces: Iterable[Piece], *, tentative: bool = False
) -> bool:
    """Offer the pieces, which may include the locked ones, once they have settled."""
    return run.offer(instance.placements(settled(instance, pieces)), tentative=tentative)


def settled(instance: Instance, pieces: Iterable[Piece]) -> list[Piece]:
    """The same pieces in the same order. The locked ones carry others, listed or not."""
    before = list(pieces)
    after = fallen(instance, before)
    if not instance.problem.limits_stacking or after == before:
        return after
    crushing = crushing_bins(instance, after)
    return [old if old.home in crushing else new for old, new in zip(before, after, strict=True)]


def crushing_bins(instance: Instance, pieces: Iterable[Piece]) -> set[Home]:
    """Those in which a piece carries more than it may."""
    problem = instance.problem
    if not problem.limits_stacking or not (placements := instance.placements(pieces)):
        return set()
    placed = Placed.of(problem, Layout(placements=tuple(placements)))
    contacts = contacts_among(placed, lasting=False)
    carried = masses_above(placed, contacts)
    return {
        placed.bins[placed.bin_of[row]]
        for row in contacts.under.tolist()
        if (limit := problem.items[placed.items[row]].max_mass_above) is not None
        and (limit == 0 or carried[row] > limit * (1 + 1e-9))
    }


def fallen(instance: Instance, pieces: Iterable[Piece]) -> list[Piece]:
    """Like `settled`, whatever that crushes."""
    result = list(pieces)
    if (up := instance.problem.up_axis) is None:
        return result
    loose = defaultdict(list)
    for at, piece in enumerate(result):
        if not piece.locked:
            loose[piece.home].append(at)
    sorts, gaps = _gap_table(instance)
    for home, rows in loose.items():
        load = [result[at] for at in rows] + instance.locks.get(home, [])
        for at, height in zip(rows, _heights(instance, load, up, sorts, gaps), strict=False):
            corner = result[at].corner
            if height != corner[up]:
                result[at] = result[at]._replace(corner=(*corner[:up], height, *corner[up + 1 :]))
    return result


def _gap_table(instance: Instance) -> tuple[dict[int, int], Floats]:
    """A sort for each item that has a gap, and the room needed as [before, after, axis]."""
    named = sorted({item for pair in instance.gaps for item in pair})
    sorts = {item: sort for sort, item in enumerate(named, _WITHOUT_GAPS + 1)}
    count, problem = len(sorts) + 2, instance.problem
    gaps = np.full((count, count, problem.dimensions), problem.clearances, float)
    gaps[_ZONE] = gaps[:, _ZONE] = 0
    for (before, after), gap in instance.gaps.items():
        gaps[sorts[before], sorts[after]] = gap
    return sorts, gaps


def _heights(
    instance: Instance, load: list[Piece], up: int, sorts: dict[int, int], gaps: Floats
) -> list[float]:
    """Where the bottom of each piece of one bin ends up."""
    zones = instance.zones_in(load[0].container)
    low = np.array([p.corner for p in load] + [zone.corner for zone in zones], float)
    sizes = np.array([p.size for p in load] + [zone.size for zone in zones], float)
    sort = np.array([sorts.get(p.item, _WITHOUT_GAPS) for p in load] + [_ZONE] * len(zones))
    falls = np.array([not p.locked for p in load] + [False] * len(zones))
    order = np.argsort(low[:, up], kind="stable")
    low, widest = low[order], float(gaps[:, :, up].max())
    _fall(low, sizes[order], sort[order], falls[order], gaps, widest, up, 5 * instance.tolerance)
    heights: list[float] = low[np.argsort(order)[: len(load)], up].tolist()
    return heights


@allocating_kernel
def _fall(
    low: Floats,
    sizes: Floats,
    sorts: Ints,
    falls: Bools,
    gaps: Floats,
    widest: float,
    up: int,
    tolerance: float,
) -> None:
    """Lowers `low`, whose rows rise. The look downwards ends where nothing can reach higher."""
    highest = np.zeros(len(low) + 1)  # The highest top before each row.
    for row in range(len(low)):
        rest, under = 0.0, row - 1
        while falls[row] and under >= 0 and highest[under + 1] + widest > rest:
            top = low[under, up] + sizes[under, up] + gaps[sorts[under], sorts[row], up]
            if top > rest and not _parted(low, sizes, sorts, gaps, under, row, up, tolerance):
                rest = top
            under -= 1
        if falls[row] and rest < low[row, up] - tolerance:
            low[row, up] = rest
        highest[row + 1] = max(highest[row], low[row, up] + sizes[row, up])


@allocating_kernel
def _parted(
    low: Floats, sizes: Floats, sorts: Ints, gaps: Floats, i: int, j: int, up: int, tolerance: float
) -> bool:
    """Whether an axis other than `up` keeps the two apart."""
    for axis in range(low.shape[1]):
        ahead = low[j, axis] - low[i, axis] - sizes[i, axis] - gaps[sorts[i], sorts[j], axis]
        behind = low[i, axis] - low[j, axis] - sizes[j, axis] - gaps[sorts[j], sorts[i], axis]
        if axis != up and max(ahead, behind) >= -tolerance:
            return True
    return False
