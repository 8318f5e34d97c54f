"""A boxes layout seen along all axes but two: a plan, or a side view."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.drawing import (
    Disc,
    Drawing,
    Labels,
    Mark,
    Path,
    Rectangles,
    Region,
    Role,
    wrapped,
    zone_look,
)
from layout_studio.core.geometry import Floats, Ints, direction
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.tray import tray_centers
from layout_studio.kinds.boxes.drawing.slots import caption_height, shown_axes, slots
from layout_studio.kinds.boxes.drawing.tables import left_out
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed, bin_name

TONES = 7  # The palette's eighth is the grey of things that are not placed.
_MOST_LINKS = 600


def tones_of(problem: BoxesProblem, items: Ints) -> Ints:
    """A colour for each sort of item, unless links would be lost among the colours."""
    return items * 0 if problem.links else items % TONES


def present(placed: Placed, moment: float | None) -> Ints:
    """The rows of the pieces that are there at a moment, or all rows."""
    time = placed.problem.time_axis
    if moment is None or time is None:
        return np.arange(len(placed))
    return np.flatnonzero((placed.low[:, time] <= moment) & (moment < placed.high[:, time]))


class Plan:
    """`axes` run across and up the picture. With a `moment`, only what is there then is shown."""

    def __init__(
        self,
        problem: BoxesProblem,
        layout: Layout,
        axes: tuple[int, int],
        moment: float | None = None,
    ) -> None:
        self.problem, self.layout, self.axes = problem, layout, list(axes)
        self.placed = Placed.of(problem, layout)
        self.slots = slots(problem, self.placed, axes)
        self._moment = moment
        origins = {(slot.container, slot.copy): (slot.x, slot.y) for slot in self.slots}
        bins = np.array([origins[place] for place in self.placed.bins]).reshape(-1, 2)
        self.origins = bins[self.placed.bin_of]
        self.centers = self.placed.centers[:, self.axes] + self.origins

    def drawing(self, *, with_tray: bool = True) -> Drawing:
        tray = self._tray() if with_tray else ()
        return Drawing(
            [
                *self._containers(),
                *self._zones(True),
                *self._zones(False),
                *self._pieces(),
                *self._links(),
                *self._centers_of_gravity(),
                *tray,
            ]
        )

    def waiting(self) -> dict[int, tuple[float, float]]:
        """The items with pieces that are not placed wait below the containers."""
        left = left_out(self.problem, self.placed)
        items = [at for at, item in enumerate(self.problem.items) if item.id in left]
        sizes = [self._flat(self.problem.items[at].size).tolist() for at in items]
        rights = [s.x + self.problem.containers[s.container].size[self.axes[0]] for s in self.slots]
        width = max(rights, default=sum(size[0] for size in sizes))
        top = min((slot.y for slot in self.slots), default=0) - 0.04 * width
        return dict(zip(items, tray_centers(sizes, width, top), strict=True))

    def _flat(self, values: tuple[float, ...]) -> Floats:
        return np.array(values)[self.axes]

    def _containers(self) -> Iterator[Mark]:
        if not self.slots:
            return
        sizes = np.array(
            [self._flat(self.problem.containers[s.container].size) for s in self.slots]
        )
        centers = np.array([(slot.x, slot.y) for slot in self.slots]) + sizes / 2
        refs = [Ref("containers", slot.container) for slot in self.slots]
        yield Rectangles(
            centers, sizes, np.zeros(len(refs)), refs, layer="Containers", role=Role.AREA
        )
        names = [bin_name(self.problem, slot.container, slot.copy) for slot in self.slots]
        height = caption_height(*sizes.max(axis=0)) * 1.4
        above = centers + (sizes / 2 + height / 2) * (0, 1)
        yield Labels(
            names, above, sizes * (1, 0) + (0, height), refs, layer="Labels", role=Role.GUIDE
        )

    def _zones(self, enabled: bool) -> Iterator[Mark]:
        shown = [
            (zone, Ref("zones", at), (slot.x, slot.y))
            for slot in self.slots
            for at, zone in enumerate(self.problem.zones)
            if zone.container == self.problem.containers[slot.container].id
            and zone.enabled == enabled
        ]
        layer, role = zone_look(enabled)
        if shown:
            centers = np.array([self._flat(zone.center) + origin for zone, _, origin in shown])
            sizes = np.array([self._flat(zone.size) for zone, _, _ in shown])
            names, refs = [wrapped(zone.id) for zone, _, _ in shown], [ref for _, ref, _ in shown]
            yield Rectangles(centers, sizes, np.zeros(len(refs)), refs, layer=layer, role=role)
            yield Labels(names, centers, sizes, refs, layer="Labels", role=role)

    def _pieces(self) -> Iterator[Mark]:
        """Layer by layer towards the viewer, who looks down on a plan and in at a side."""
        placed, rows = self.placed, present(self.placed, self._moment)
        if not len(rows):
            return
        depth = np.zeros(len(placed))
        shown = shown_axes(self.problem)
        for axis in set(shown) - set(self.axes):
            depth = placed.high[:, axis] if axis == shown[-1] else -placed.low[:, axis]
        tones, sizes = tones_of(self.problem, placed.items), placed.sizes[:, self.axes]
        rows = rows[np.lexsort((tones[rows], depth[rows].round(6)))]
        for group in np.split(rows, np.flatnonzero(np.diff(tones[rows])) + 1):
            boxes = self.centers[group], sizes[group], np.zeros(len(group))
            yield Rectangles(
                *boxes, self._refs(group), layer="Items", role=Role.ITEM, tone=int(tones[group[0]])
            )
        locked = rows[[self.layout.placements[at].locked for at in placed.positions[rows]]]
        if len(locked):
            inner = sizes[locked] - 0.2 * sizes[locked].min(axis=1, keepdims=True)
            yield Rectangles(
                self.centers[locked], inner, np.zeros(len(locked)), layer="Locked", role=Role.FRONT
            )
        seen = self._uncovered(rows[::-1], sizes) if depth.any() else rows
        names = [wrapped(placed.name(row)) for row in seen.tolist()]
        places, refs, linked = self.centers[seen], self._refs(seen), bool(self.problem.links)
        yield Labels(names, places, sizes[seen], refs, linked, layer="Labels", role=Role.ITEM)

    def _uncovered(self, nearest_first: Ints, sizes: Floats) -> Ints:
        """The rows whose middle no nearer piece hides."""
        centers, halves = self.centers[nearest_first], sizes[nearest_first] / 2
        boxes = shapely.box(*(centers - halves).T, *(centers + halves).T)
        row, cover = shapely.STRtree(boxes).query(shapely.points(centers))
        return np.delete(nearest_first, row[cover < row])

    def _refs(self, rows: Ints) -> list[Ref]:
        return [Ref(PLACEMENTS, at) for at in self.placed.positions[rows].tolist()]

    def _links(self) -> Iterator[Mark]:
        """With one bend, as their length is measured."""
        rates = [max(self.problem.per_axis(link.cost)) for link in self.problem.links]
        dearest = max(rates, default=0) or 1
        ends = sorted(self.placed.link_ends(), key=lambda end: rates[end[0]])
        for at, row, end in ends[-_MOST_LINKS:]:
            if end is not None:
                (x, y), (to_x, to_y) = self.centers[row], end[self.axes] + self.origins[row]
                points = np.array([(x, y), (to_x, y), (to_x, to_y)])
                yield Path(
                    points, rates[at] / dearest, Ref("links", at), layer="Links", role=Role.LINK
                )

    def _centers_of_gravity(self) -> Iterator[Mark]:
        """Each is a ring with two opposite quarters filled."""
        origins = {(slot.container, slot.copy): (slot.x, slot.y) for slot in self.slots}
        quarter = np.vstack([(0, 0), direction(np.linspace(0, 90, 7))])
        for at, center in self.placed.centers_of_gravity().items():
            home = self.placed.bins[at]
            x, y = center[self.axes] + origins[home]
            radius = 0.06 * self._flat(self.problem.containers[home[0]].size).min()
            yield Disc((x, y), radius, layer="Centres of gravity", role=Role.SYMBOL, tone=1)
            quarters = [(x, y) + side * radius * quarter for side in (1, -1)]
            yield Region(quarters, layer="Centres of gravity", role=Role.SYMBOL)

    def _tray(self) -> Iterator[Mark]:
        if waiting := self.waiting():
            left = left_out(self.problem, self.placed)
            items = [self.problem.items[at] for at in waiting]
            centers = np.array(list(waiting.values()))
            sizes = np.array([self._flat(item.size) for item in items])
            refs = [Ref("items", at) for at in waiting]
            names = [
                f"{i.id}\n× {left[i.id]:,}" if left[i.id] > 1 else wrapped(i.id) for i in items
            ]
            boxes = centers, sizes, np.zeros(len(refs))
            yield Rectangles(*boxes, refs, layer="Not placed", role=Role.ITEM, tone=TONES)
            yield Labels(names, centers, sizes, refs, layer="Not placed", role=Role.ITEM)
