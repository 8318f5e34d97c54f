"""A layout that changes with time, as one copy of its container for each load that it holds."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.units import format_number
from layout_studio.core.value import UnusedNames
from layout_studio.kinds.boxes.drawing.parts import Part
from layout_studio.kinds.boxes.drawing.slots import shown_bins
from layout_studio.kinds.boxes.drawing.tables import left_out
from layout_studio.kinds.boxes.problem import BoxesProblem, Container, Zone
from layout_studio.kinds.boxes.scoring.placed import Placed, bin_name

MOST_LOADS = 24  # Of more, only so many are shown that each piece is seen once.


class _Load(NamedTuple):
    """What one copy of a container holds throughout a span of time; `zones` are indices."""

    container: int
    copy: int
    span: tuple[float, float] | None
    rows: Ints
    zones: list[int]


def by_load(problem: BoxesProblem, layout: Layout) -> Part:
    """For drawing only: each load has a container of its own, which is named by its span."""
    placed, names = Placed.of(problem, layout), UnusedNames([])
    containers, zones, placements = list[Container](), list[Zone](), list[Placement]()
    refs: dict[Ref, Ref] = {}
    for load in _loads(placed):
        name = bin_name(problem, load.container, load.copy)
        if load.span:
            name += " (time {} to {})".format(*map(format_number, load.span))
        name = names.take(name)
        refs[Ref("containers", len(containers))] = Ref("containers", load.container)
        home = problem.containers[load.container]
        containers.append(home.model_copy(update={"id": name, "quantity": 1}))
        for at in load.zones:
            refs[Ref("zones", len(zones))] = Ref("zones", at)
            zones.append(problem.zones[at].model_copy(update={"container": name}))
        for at in placed.positions[load.rows].tolist():
            refs[Ref(PLACEMENTS, len(placements))] = Ref(PLACEMENTS, at)
            moved = {"container": name, "container_copy": 0}
            placements.append(layout.placements[at].model_copy(update=moved))
    # A piece may be shown many times, which must not change how many are left out.
    counts = Counter(one.item for one in placements) + Counter(left_out(problem, placed))
    items = tuple(item.model_copy(update={"quantity": counts[item.id]}) for item in problem.items)
    changes = {"containers": tuple(containers), "zones": tuple(zones), "items": items, "links": ()}
    return Part("", problem.model_copy(update=changes), Layout(placements=tuple(placements)), refs)


def _loads(placed: Placed) -> list[_Load]:
    def found(*, every: bool) -> Iterator[_Load]:
        for home in shown_bins(placed.problem, placed):
            yield from _loads_in(placed, *home, every=every)

    loads = list(islice(found(every=True), MOST_LOADS + 1))
    return loads if len(loads) <= MOST_LOADS else list(found(every=False))


def _loads_in(placed: Placed, container: int, copy: int, *, every: bool) -> Iterator[_Load]:
    """All in order of time, or else the fewest: the last load of each piece that is yet unseen."""
    problem, time = placed.problem, placed.problem.time_axis
    assert time is not None
    home = problem.containers[container].id
    zones = [at for at, zone in enumerate(problem.zones) if zone.container == home]
    if (container, copy) not in placed.bins:
        yield _Load(container, copy, None, placed.items[:0], zones)
        return
    rows = np.flatnonzero(placed.bin_of == placed.bins.index((container, copy)))
    starts, ends = placed.low[rows, time], placed.high[rows, time]
    stays = [(zone.corner[time], zone.corner[time] + zone.size[time]) for zone in problem.zones]
    changes = [edge for at in zones if problem.zones[at].enabled for edge in stays[at]]
    tolerance, unseen = placed.tolerance, np.ones(len(rows), bool)
    for start, end in pairwise(_distinct(np.concatenate([starts, ends, changes]), tolerance)):
        middle = (start + end) / 2
        there = (starts < middle) & (middle < ends)
        if there.any() and (every or (there & unseen & (ends <= end + tolerance)).any()):
            unseen &= ~there
            standing = [at for at in zones if stays[at][0] < middle < stays[at][1]]
            yield _Load(container, copy, (start, end), rows[there], standing)


def _distinct(moments: Floats, tolerance: float) -> list[float]:
    moments = np.sort(np.where(np.abs(moments) <= tolerance, 0, moments))
    distinct: list[float] = moments[np.diff(moments, prepend=-np.inf) > tolerance].tolist()
    return distinct
