"""Gravity, as in section 4.3.1 of the paper: where there is a z axis, nothing floats.

In each bin the unlocked pieces fall, lowest first, until they meet the floor, a zone or a piece
from which no other axis parts them. Such pairs keep their order, so nothing comes to overlap.
A piece that has its `support` touches something already, and stays where it is. So does one that
rests on something for all of its time; but falling need not bring a piece to such a rest.

Falling never raises the cost, unless a link costs along z or a position cost rewards height.
"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.solving.compiled import kernel
from layout_studio.solving.run import Run

_ZONE, _WITHOUT_GAPS = 0, 1  # The first two sorts in the table of gaps.


def offer_settled(
    instance: Instance, run: Run, pieces: Iterable[Piece], *, tentative: bool = False
) -> bool:
    """Offer the pieces once they have fallen. A bin in which that breaks a rule stays as it was."""
    before = [*instance.locked, *(piece for piece in pieces if not piece.locked)]
    after = fallen(instance, before)
    if after != before:
        placements = tuple(instance.placements(after))
        if run.offer(placements, tentative=True):  # Falling may crush what is below.
            return True
        faults = run.judge(Layout(placements=placements)).violations
        blamed = (ref for fault in faults for ref in fault.subjects if ref.group == PLACEMENTS)
        homes = {after[ref.position].home for ref in blamed}
        after = [old if old.home in homes else new for old, new in zip(before, after, strict=True)]
    return run.offer(instance.placements(after), tentative=tentative)


def fallen(instance: Instance, pieces: Iterable[Piece]) -> list[Piece]:
    """The same pieces in the same order. The locked ones carry others, listed or not."""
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


def exercise() -> None:
    problem = BoxesProblem(axes=("z",), containers=[{"id": "Shaft", "size": (3,)}])
    fallen(Instance.of(problem), [Piece(0, 0, 0, (1.0,), (1.0,))])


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
    low, high = low[order], (low + sizes)[order]
    widest, tops = float(gaps[:, :, up].max()), np.zeros(len(low) + 1)
    _fall(low, high, sort[order], falls[order], gaps, tops, widest, up, 5 * instance.tolerance)
    heights: list[float] = low[np.argsort(order)[: len(load)], up].tolist()
    return heights


@kernel
def _fall(
    low: Floats,
    high: Floats,
    sorts: Ints,
    falls: Bools,
    gaps: Floats,
    tops: Floats,
    widest: float,
    up: int,
    tolerance: float,
) -> None:
    """Lowers the boxes, which are sorted by height. `tops` gets the highest top before each row."""
    for row in range(len(low)):
        rest, under = 0.0, row - 1
        while falls[row] and under >= 0 and tops[under + 1] + widest > rest:
            ahead, behind = gaps[sorts[under], sorts[row]], gaps[sorts[row], sorts[under]]
            top = high[under, up] + ahead[up]
            for axis in range(low.shape[1] if top > rest else 0):
                beyond = low[row, axis] - high[under, axis] - ahead[axis]
                before = low[under, axis] - high[row, axis] - behind[axis]
                if axis != up and max(beyond, before) >= -tolerance:
                    top = 0.0  # This axis parts them.
            rest, under = max(rest, top), under - 1
        if falls[row] and rest < low[row, up] - tolerance:
            low[row, up], high[row, up] = rest, rest + (high[row, up] - low[row, up])
        tops[row + 1] = max(tops[row], high[row, up])
