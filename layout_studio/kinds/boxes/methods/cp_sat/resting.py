"""With no share of support to keep, a piece off the floor still rests on a piece or a zone.

Along a time axis, several may take turns under it. Resting takes some overlap, however little,
which on the grid is a whole cell and so may lose layouts. A generous model lets an edge that only
touches carry. It loses none, and gives a valid bound.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from layout_studio.kinds.boxes.methods.cp_sat.variables import Box, Variable, Variables
from layout_studio.solving.run import Run


class _Rest(NamedTuple):
    """If `used`, the box from `low` to `high` lies right under the piece."""

    low: Sequence[Variable]
    high: Sequence[Variable]
    used: Variable


def add_resting(v: Variables, run: Run, *, generous: bool, in_turns: bool) -> bool:
    """Returns whether the model's bound holds for the problem."""
    up, time = v.problem.axes.index("z"), v.problem.time_axis
    for top in v.boxes:
        run.checkpoint()
        grounded, rests = v.flag(), list(_rests(v, top, up))
        v.model.add(top.low[up] == 0).only_enforce_if(grounded)
        v.model.add_bool_or(grounded, *(rest.used for rest in rests))
        for low, high, used in rests:
            for axis in v.problem.base_axes:
                for overlap in high[axis] - top.low[axis], top.high[axis] - low[axis]:
                    v.model.add(overlap >= int(not generous)).only_enforce_if(used)
            if time is not None and not in_turns:
                v.model.add(top.low[time] >= low[time]).only_enforce_if(used)
                v.model.add(top.high[time] <= high[time]).only_enforce_if(used)
        if time is not None and in_turns:
            _take_turns(v, top, rests, grounded, time)
    return v.problem.must_rest and in_turns and (generous or not v.problem.base_axes)


def _rests(v: Variables, top: Box, up: int) -> Iterator[_Rest]:
    for under in v.boxes:
        gap = v.grids[up].up(v.instance.gap(under.item, top.item)[up])
        if under is not top and under.least(up) + gap + top.least(up) <= v.span[up]:
            used = v.flag()
            v.model.add_implication(used, v.together(under, top))
            v.model.add(under.high[up] + gap == top.low[up]).only_enforce_if(used)
            yield _Rest(under.low, under.high, used)
    for zone, container in zip(v.problem.zones, v.instance.zone_homes, strict=True):
        starts, ends = v.zone_cells(zone)
        homes = zip(v.bins, top.inside, strict=True)
        used = v.flag()
        v.model.add_bool_or(~used, *(there for home, there in homes if home.container == container))
        v.model.add(top.low[up] == ends[up]).only_enforce_if(used)
        yield _Rest(starts, ends, used)


def _take_turns(v: Variables, top: Box, rests: list[_Rest], grounded: Variable, time: int) -> None:
    """The piece's stay is cut into turns, each within the stay of one carrier."""
    turns, lengths = [], []
    for low, high, used in rests:
        start, length, end = (v.number(v.span[time]) for _ in range(3))
        turns.append(v.model.new_optional_interval_var(start, length, end, used, ""))
        lengths.append(length)
        v.model.add(length == 0).only_enforce_if(~used)
        v.model.add(length > 0).only_enforce_if(used)
        for first, last in (low[time], high[time]), (top.low[time], top.high[time]):
            v.model.add(start >= first).only_enforce_if(used)
            v.model.add(end <= last).only_enforce_if(used)
    v.model.add_no_overlap(turns)
    v.model.add(top.size[time] == sum(lengths)).only_enforce_if(~grounded)
