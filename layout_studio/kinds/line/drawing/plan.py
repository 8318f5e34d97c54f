"""A line from above: objects stand on it, links arch over it, and their load hangs below."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.drawing import (
    Drawing,
    Labels,
    Mark,
    Path,
    Rectangles,
    Region,
    Role,
    Segments,
    wrapped,
    zone_look,
)
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.tray import tray_centers
from layout_studio.core.units import format_number
from layout_studio.kinds.line.problem import Item, LineProblem, Zone
from layout_studio.kinds.line.scoring.connections import Connections

MOST_ARCS = 400  # Beyond the costliest few hundred, arcs only hide each other.
_STRESSED_LINKS = 3
_ARC = np.linspace(0, np.pi, 33)


def draw(problem: LineProblem, layout: Layout) -> Drawing:
    plan = _Plan(problem, layout)
    connections = Connections.of(problem, layout)
    return Drawing(
        [*plan.load_profile(connections), *plan.arcs(connections), *plan.bodies(), plan.line()]
    )


def shown_depth(problem: LineProblem, thing: Item | Zone) -> float:
    """Something without a depth still needs a body to see and to grab."""
    return thing.depth or problem.length / 16


def waiting_places(problem: LineProblem, layout: Layout) -> dict[str, tuple[float, float]]:
    """The items that are not placed yet wait in rows below the line. Gives their centres."""
    placed = {placement.item for placement in layout.placements}
    waiting = [item for item in problem.items if item.id not in placed]
    sizes = [(item.length, shown_depth(problem, item)) for item in waiting]
    centers = tray_centers(sizes, problem.length, -problem.length * (0.16 if placed else 0.04))
    return {item.id: center for item, center in zip(waiting, centers, strict=True)}


class _Plan:
    def __init__(self, problem: LineProblem, layout: Layout) -> None:
        self.problem = problem
        items = {item.id: item for item in problem.items}
        # Each thing's centre and size.
        self.boxes: dict[str, tuple[float, float, float, float]] = {}
        self.refs: dict[str, Ref] = {}
        self.locked = {placement.item for placement in layout.locked}
        for at, zone in enumerate(problem.zones):
            self._stand(zone, zone.center, Ref("zones", at))
        for at, placement in enumerate(layout.placements):
            if placement.item in items:
                self._stand(items[placement.item], placement.center[0], Ref(PLACEMENTS, at))
        self.waiting = waiting_places(problem, layout)
        for at, item in enumerate(problem.items):
            if item.id in self.waiting:
                x, y = self.waiting[item.id]
                self.boxes[item.id] = x, y, item.length, shown_depth(problem, item)
                self.refs[item.id] = Ref("items", at)

    def _stand(self, thing: Item | Zone, x: float, ref: Ref) -> None:
        depth = shown_depth(self.problem, thing)
        self.boxes[thing.id], self.refs[thing.id] = (x, depth / 2, thing.length, depth), ref

    def line(self) -> Mark:
        length, tick = self.problem.length, self.problem.length / 100
        points = (0, -tick), (0, tick), (0, 0), (length, 0), (length, tick), (length, -tick)
        return Path(np.array(points), layer="Line", role=Role.AREA)

    def bodies(self) -> Iterator[Mark]:
        zones = {zone.id for zone in self.problem.zones}
        off = {zone.id for zone in self.problem.zones if not zone.enabled}
        placed = self.boxes.keys() - zones - self.waiting.keys()
        for members, layer, role, tone in (
            (zones - off, *zone_look(True), 0),
            (off, *zone_look(False), 0),
            (placed - self.locked, "Objects", Role.ITEM, 0),
            (placed & self.locked, "Objects", Role.ITEM, 1),
            (self.waiting.keys(), "Not placed", Role.ITEM, 7),
        ):
            if names := [name for name in self.boxes if name in members]:
                boxes = np.array([self.boxes[name] for name in names])
                refs, texts = [self.refs[name] for name in names], list(map(wrapped, names))
                centers, sizes, level = boxes[:, :2], boxes[:, 2:], np.zeros(len(names))
                yield Rectangles(centers, sizes, level, refs, layer=layer, role=role, tone=tone)
                yield Labels(texts, centers, sizes, refs, layer="Labels", role=role)

    def arcs(self, connections: Connections) -> Iterator[Mark]:
        costs, rates = connections.costs, connections.rates
        ranking = np.lexsort((-rates, -costs))[:MOST_ARCS].tolist()
        stressed = ranking[:_STRESSED_LINKS] if len(ranking) > 2 * _STRESSED_LINKS else []
        dearest = rates.max(initial=0) or 1
        for at in reversed(ranking):
            link, ref = self.problem.links[at], Ref("links", at)
            points = self._arc(link.source, link.target)
            weight = float(rates[at] / dearest) * min(1, (40 / len(ranking)) ** 0.5)
            if at in stressed and costs[at] > 0:
                yield Path(
                    points, weight, ref, layer="Costliest links", role=Role.HIGHLIGHT, tone=1
                )
            else:
                yield Path(points, weight, ref, layer="Links", role=Role.LINK)

    def _arc(self, source: str, target: str) -> Floats:
        start, end = (
            np.array([x, y + d / 2]) for x, y, _, d in (self.boxes[source], self.boxes[target])
        )
        share = (1 - np.cos(_ARC))[:, None] / 2
        rise = 0.28 * abs(end[0] - start[0]) + self.problem.length / 100
        points: Floats = start + (end - start) * share + np.sin(_ARC)[:, None] * (0, rise)
        return points

    def load_profile(self, connections: Connections) -> Iterator[Mark]:
        points, loads = connections.crossing()
        if not loads.any():
            return
        length, layer = self.problem.length, "Crossing cost"
        top, height = -0.02 * length, 0.08 * length
        levels = top - np.concatenate([[0], loads.repeat(2), [0]]) / loads.max() * height
        yield Region(
            [np.column_stack([points.repeat(2), levels])], layer=layer, role=Role.HIGHLIGHT, tone=2
        )
        yield Segments(np.array([[(0, top), (length, top)]]), layer=layer, role=Role.GUIDE)
        peak = f"{format_number(loads.max())} per {self.problem.units}"
        text = f"Cost crossing each point: up to {peak}"
        center, room = (length / 2, top - 1.25 * height), (length, 0.4 * height)
        yield Labels([text], np.array([center]), np.array([room]), layer=layer, role=Role.GUIDE)
