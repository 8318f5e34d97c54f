"""When placed items hang in the air, in a problem that has both z and a time axis.

An item rests on the floor, on a zone or on an item that is under some of its base. Where a
clearance or gap parts two items along z, the upper one rests at that distance, as on spacers.
"""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.units import format_number
from layout_studio.kinds.boxes.scoring.placed import Placed


def in_the_air(placed: Placed) -> Iterator[tuple[int, str]]:
    """Each row that has nothing under it at some time, and the first such span in words."""
    problem, low, high = placed.problem, placed.low, placed.high
    if not problem.must_rest:
        return
    up, time, tolerance = problem.up_axis, problem.time_axis, placed.tolerance
    raised = np.flatnonzero(low[:, up] > tolerance)
    stays: dict[int, list[tuple[float, float]]] = {row: [] for row in raised.tolist()}

    def note(rows: Ints, below_low: Floats, below_high: Floats, room: Floats | float) -> None:
        starts, ends = np.maximum(low[rows], below_low), np.minimum(high[rows], below_high)
        rests = np.abs(low[rows, up] - below_high[..., up] - room) <= tolerance
        rests &= (np.delete(ends - starts, up or 0, axis=1) > tolerance).all(axis=1)
        spans = zip(starts[rests, time].tolist(), ends[rests, time].tolist(), strict=True)
        for row, span in zip(rows[rests].tolist(), spans, strict=True):
            stays.get(row, []).append(span)

    top, under = placed.neighbours_both_ways
    note(top, low[under], high[under], placed.gaps_between(under, top)[:, up])
    for zone in (zone for zone in problem.zones if zone.enabled):
        corner = np.array(zone.corner)
        note(placed.rows_in(zone.container), corner, corner + zone.size, 0.0)
    for row, spans in stays.items():
        now, last = float(low[row, time]), float(high[row, time])
        for start, end in (*sorted(spans), (last, last)):
            if start > now + tolerance:
                span = f"{format_number(now)} to {format_number(start)}"
                yield row, f"hangs in the air from time {span}"
                break
            now = max(now, end)
