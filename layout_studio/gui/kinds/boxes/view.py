"""What the plan, the side view and the Gantt chart of a boxes layout have in common."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Bounds
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point, Value
from layout_studio.editing.entries import (
    entries,
    entry,
    with_added,
    with_counterparts,
    with_entries,
)
from layout_studio.gui.canvas.handles import Handle
from layout_studio.gui.canvas.view import Drag, View
from layout_studio.kinds.boxes.problem import BoxesProblem, Item
from layout_studio.project import Scenario


class Home(NamedTuple):
    """One copy of a container, as it lies in a picture."""

    container: str
    copy: int
    origin: Point
    bounds: Bounds


def parts_of(scenario: Scenario) -> tuple[BoxesProblem, Layout]:
    assert isinstance(scenario.problem, BoxesProblem)
    return scenario.problem, scenario.layout or Layout()


def is_one_of_several(scenario: Scenario, ref: Ref) -> bool:
    """Whether it is a piece whose size others share, some of which may be locked."""
    name = entry(scenario, ref).item if ref.group == PLACEMENTS else None
    return any(item.id == name and item.quantity > 1 for item in entries(scenario, "items"))


def at_origin(problem: BoxesProblem, item: Item) -> Placement:
    """A piece in the corner of the first container."""
    if not problem.containers:
        raise InputError("Add a container first.")
    size = (problem.turns(item) or (item.size,))[0]
    center = tuple(side / 2 for side in size)
    return Placement(item=item.id, container=problem.containers[0].id, center=center, size=size)


class BoxesView(View):
    """`axes` are the one or two that the picture shows. Dragging changes only those."""

    def __init__(self, problem: BoxesProblem, axes: Sequence[int], title: str = "") -> None:
        self.axes, self.title = list(axes), title
        self._names = problem.axes

    def suits(self, problem: Problem) -> bool:
        return isinstance(problem, BoxesProblem) and problem.axes == self._names

    def homes(self, scenario: Scenario) -> list[Home]:
        raise NotImplementedError

    def drawn_centers(self, scenario: Scenario) -> dict[Ref, Point]:
        """Of the placements, and of the items that wait to be placed."""
        raise NotImplementedError

    def home_at(self, scenario: Scenario, point: Point) -> Home:
        def distance(home: Home) -> float:
            return float(np.abs(point - np.clip(point, home.bounds[:2], home.bounds[2:])).sum())

        if not (homes := self.homes(scenario)):
            raise InputError("Add a container first.")
        return min(homes, key=distance)

    def spliced(self, values: Sequence[float], shown: Sequence[float]) -> tuple[float, ...]:
        """Per-axis values, with those of this view's axes replaced."""
        changes = dict(zip(self.axes, shown, strict=False))
        return tuple(
            without_noise(float(changes.get(at, value))) for at, value in enumerate(values)
        )

    def placed_at(self, scenario: Scenario, placement: Placement, point: Point) -> Placement:
        home = self.home_at(scenario, point)
        center = self.spliced(placement.center, np.subtract(point, home.origin).tolist())
        return placement.replace(container=home.container, container_copy=home.copy, center=center)

    def first_placed(self, scenario: Scenario, item: Item, point: Point) -> Placement:
        return self.placed_at(scenario, at_origin(parts_of(scenario)[0], item), point)

    def moved(self, scenario: Scenario, refs: Collection[Ref], drag: Drag) -> Scenario:
        centers = self.drawn_centers(scenario)
        changes: dict[Ref, Value] = {}
        arrivals = []
        placed_items = [ref for ref in refs if ref.group == "items" and ref not in centers]
        for ref in {*refs, *with_counterparts(scenario, placed_items)}:
            thing = entry(scenario, ref)
            if ref.group == "zones":
                corner = (
                    thing.corner[axis] + step
                    for axis, step in zip(self.axes, (drag.dx, drag.dy), strict=False)
                )
                changes[ref] = thing.replace(corner=self.spliced(thing.corner, list(corner)))
            elif ref in centers:
                point = centers[ref][0] + drag.dx, centers[ref][1] + drag.dy
                if ref.group == PLACEMENTS:
                    changes[ref] = self.placed_at(scenario, thing, point)
                else:
                    arrivals.append(self.first_placed(scenario, thing, point))
        scenario = with_entries(scenario, changes)
        return with_added(scenario, PLACEMENTS, arrivals) if arrivals else scenario

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        if ref is not None and ref.group == "items":
            placements = [r for r in with_counterparts(scenario, [ref]) if r.group == PLACEMENTS]
            ref = placements[0] if len(placements) == 1 else None
        if ref is None or ref.group not in (PLACEMENTS, "zones", "containers"):
            return []
        thing = entry(scenario, ref)
        place = getattr(thing, "container", None) or thing.id
        homes = [home for home in self.homes(scenario) if home.container == place]
        home = next((h for h in homes if h.copy == getattr(thing, "container_copy", h.copy)), None)
        if home is None or (ref.group == PLACEMENTS and ref not in self.drawn_centers(scenario)):
            return []
        if ref.group == PLACEMENTS:
            low = np.subtract(thing.center, np.divide(thing.size, 2)).tolist()
        else:
            low = getattr(thing, "corner", [0.0] * len(thing.size))

        def resize(bounds: Bounds) -> Scenario:
            corner = self.spliced(low, np.subtract(bounds[:2], home.origin).tolist())
            size = self.spliced(thing.size, np.subtract(bounds[2:], bounds[:2]).tolist())
            return _resized(scenario, ref, corner, size)

        return self.size_handles(scenario, ref, home, (low, thing.size), resize)

    def size_handles(
        self,
        scenario: Scenario,
        ref: Ref,
        home: Home,
        box: tuple[Sequence[float], Sequence[float]],
        resize: Callable[[Bounds], Scenario],
    ) -> list[Handle]:
        """`box` is the thing's lowest corner and size, on all axes."""
        raise NotImplementedError


def _resized(
    scenario: Scenario, ref: Ref, corner: Sequence[float], size: Sequence[float]
) -> Scenario:
    thing = entry(scenario, ref)
    if ref.group != PLACEMENTS:
        moved = {"corner": corner} if ref.group == "zones" else {}
        return with_entries(scenario, {ref: thing.replace(size=size, **moved)})
    at, item = next(
        (at, i) for at, i in enumerate(entries(scenario, "items")) if i.id == thing.item
    )
    sides = list(item.size)
    for axis in (axis for axis, side in enumerate(size) if side != thing.size[axis]):
        # The placement may be turned, so find the item's side that lies along this axis.
        same = [n for n, side in enumerate(item.size) if side == thing.size[axis] == sides[n]]
        sides[axis if axis in same or not same else same[0]] = size[axis]
    center = [without_noise(low + side / 2) for low, side in zip(corner, size, strict=True)]
    changes = {
        Ref("items", at): item.replace(size=sides),
        ref: thing.replace(center=center, size=size),
    }
    return with_entries(scenario, changes)
