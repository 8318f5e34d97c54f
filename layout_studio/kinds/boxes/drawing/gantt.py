"""A boxes layout along one axis: a row for each piece, and a band for each container."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from layout_studio.core.drawing import Drawing, Labels, Mark, Rectangles, Role
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.kinds.boxes.drawing.plan import TONES, tones_of
from layout_studio.kinds.boxes.drawing.slots import shown_bins
from layout_studio.kinds.boxes.drawing.tables import left_out
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed, bin_name

_BAR = 0.76  # The share of a row's height that its bar takes.


class Band(NamedTuple):
    container: int
    copy: int
    top: float
    bottom: float


class Bar(NamedTuple):
    start: float
    length: float
    y: float
    name: str = ""
    ref: Ref | None = None


class Gantt:
    """Rows keep the order of the items, so that a bar stays in its row while it is dragged."""

    def __init__(self, problem: BoxesProblem, layout: Layout, axis: int) -> None:
        self.problem, self.layout, self.axis = problem, layout, axis
        self.placed = placed = Placed.of(problem, layout)
        sizes = [one.size for one in problem.containers] or [one.size for one in problem.items]
        self.span = max((size[axis] for size in sizes), default=100)
        bins, left = shown_bins(problem, placed), left_out(problem, placed)
        aspect = 0.55 if problem.dimensions == 1 else 0.3  # Alone, or as a strip below plans.
        self.pitch = aspect * self.span / max(12, len(placed) + len(left) + 2 * len(bins))
        self.bands: list[Band] = []
        self.ys = np.zeros(len(placed))
        loads = defaultdict(list)
        for row in np.argsort(placed.items, kind="stable").tolist():
            loads[placed.bins[placed.bin_of[row]]].append(row)
        y = 0.0
        for place in bins:
            rows = loads[place]
            self.ys[rows] = y - (np.arange(len(rows)) + 0.5) * self.pitch
            self.bands.append(Band(*place, y, y - max(len(rows), 1) * self.pitch))
            y = self.bands[-1].bottom - 1.5 * self.pitch
        waiting = [at for at, item in enumerate(problem.items) if item.id in left]
        self.waiting = {at: y - row * self.pitch for row, at in enumerate(waiting)}

    def drawing(self) -> Drawing:
        placed, axis = self.placed, self.axis
        bars = [
            Bar(start, length, y, placed.name(row), placed.ref(row))
            for row, (start, length, y) in enumerate(
                zip(placed.low[:, axis], placed.sizes[:, axis], self.ys, strict=True)
            )
        ]
        tones = tones_of(self.problem, placed.items)
        if self.problem.dimensions == 1:
            tones = np.array(
                [self.layout.placements[at].locked for at in placed.positions], dtype=int
            )
        items = self.problem.items
        waiting = [
            Bar(0, items[at].size[axis], y, items[at].id, Ref("items", at))
            for at, y in self.waiting.items()
        ]
        marks = [*self._bands(), *self._bars(list(self._set_ups()), "Set-up", Role.ZONE)]
        for tone in np.unique(tones).tolist():
            marks += self._bars(
                [bars[row] for row in np.flatnonzero(tones == tone)], "Items", Role.ITEM, tone
            )
        marks += [
            *self._bars(waiting, "Not placed", Role.ITEM, TONES),
            *self._names(bars + waiting),
        ]
        return Drawing(marks)

    def _bands(self) -> Iterator[Mark]:
        for band in self.bands:
            home, ref = self.problem.containers[band.container], Ref("containers", band.container)
            middle, height = (band.top + band.bottom) / 2, band.top - band.bottom
            length = home.size[self.axis]
            yield self._boxes([Bar(0, length, middle, ref=ref)], height, "Containers", Role.AREA)
            name = bin_name(self.problem, band.container, band.copy)
            above, room = [(length / 2, band.top + 0.6 * self.pitch)], [(length, self.pitch)]
            yield Labels(
                [name], np.array(above), np.array(room), [ref], layer="Labels", role=Role.GUIDE
            )
            zones = [
                Bar(zone.corner[self.axis], zone.size[self.axis], middle, ref=Ref("zones", at))
                for at, zone in enumerate(self.problem.zones)
                if zone.container == home.id and self.problem.dimensions == 1 and zone.enabled
            ]
            if zones:
                yield self._boxes(zones, height, "Zones", Role.ZONE)

    def _set_ups(self) -> Iterator[Bar]:
        """The gap that each job needs after the one before it."""
        problem, placed = self.problem, self.placed
        if problem.dimensions > 1:
            return
        starts = placed.low[:, 0]
        order = np.lexsort((starts, placed.bin_of)).tolist()
        for before, after in pairwise(order):
            pair = placed.items[before], placed.items[after]
            (gap,) = placed.gaps.get(pair, problem.clearances)
            if gap and placed.bin_of[before] == placed.bin_of[after]:
                yield Bar(starts[after] - gap, gap, self.ys[after])

    def _bars(self, bars: list[Bar], layer: str, role: Role, tone: int = 0) -> list[Mark]:
        return [self._boxes(bars, _BAR * self.pitch, layer, role, tone)] if bars else []

    def _boxes(self, bars: list[Bar], height: float, layer: str, role: Role, tone: int = 0) -> Mark:
        centers = np.array([(bar.start + bar.length / 2, bar.y) for bar in bars])
        sizes = np.array([(bar.length, height) for bar in bars])
        refs = [bar.ref for bar in bars if bar.ref]
        return Rectangles(
            centers, sizes, np.zeros(len(bars)), refs, layer=layer, role=role, tone=tone
        )

    def _names(self, bars: list[Bar]) -> Iterator[Mark]:
        if bars:
            names, refs = [bar.name for bar in bars], [bar.ref for bar in bars if bar.ref]
            width = min(0.25 * self.span, self.pitch * (1 + 0.55 * max(map(len, names))))
            centers = np.array([(-width / 2, bar.y) for bar in bars])
            room = np.tile([width, 1.1 * self.pitch], (len(bars), 1))
            yield Labels(names, centers, room, refs, layer="Labels", role=Role.ITEM)
