"""When placed items hang in the air, in a problem that has both z and a time axis.

An item rests on the floor, on a zone or on an item that is under some of its base. Where a
clearance or gap parts two items along z, the upper one rests at that distance, as on spacers.
"""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.scoring.contacts import tolerance_of
from layout_studio.kinds.boxes.scoring.placed import Placed


def times_in_the_air(
    placed: Placed, top: Ints, under: Ints, gaps: Floats
) -> Iterator[tuple[int, float, float]]:
    """Each row that has nothing under it at some time, with the first such span of time.

    `top` and `under` pair the rows that are near each other, and `gaps` is the room they need.
    """
    problem, low, high = placed.problem, placed.low, placed.high
    up, time, tolerance = problem.up_axis, problem.time_axis, tolerance_of(problem)
    raised = np.flatnonzero(low[:, up] > tolerance)
    stays: dict[int, list[tuple[float, float]]] = {row: [] for row in raised.tolist()}

    def note(rows: Ints, below_low: Floats, below_high: Floats, room: Floats | float) -> None:
        starts, ends = np.maximum(low[rows], below_low), np.minimum(high[rows], below_high)
        rests = np.abs(low[rows, up] - below_high[..., up] - room) <= tolerance
        rests &= (np.delete(ends - starts, up or 0, axis=1) > tolerance).all(axis=1)
        spans = zip(starts[rests, time].tolist(), ends[rests, time].tolist(), strict=True)
        for row, span in zip(rows[rests].tolist(), spans, strict=True):
            stays.get(row, []).append(span)

    note(top, low[under], high[under], gaps[:, up])
    homes = np.array([one.id for one in problem.containers])[placed.containers[raised]]
    for zone in (zone for zone in problem.zones if zone.enabled):
        corner = np.array(zone.corner)
        note(raised[homes == zone.container], corner, corner + zone.size, 0.0)
    for row, spans in stays.items():
        now, last = float(low[row, time]), float(high[row, time])
        for start, end in (*sorted(spans), (last, last)):
            if start > now + tolerance:
                yield row, now, start
                break
            now = max(now, end)
