"""The plan of a line."""

from collections.abc import Collection

from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Bounds
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.editing.entries import (
    entries,
    entry,
    with_counterparts,
    with_entries,
    with_placements,
    with_problem,
)
from layout_studio.gui.canvas.handles import Handle, Look, box_handles
from layout_studio.gui.canvas.view import Drag, View
from layout_studio.gui.kinds.line.shoving import shoved
from layout_studio.kinds.line.drawing.plan import shown_depth, waiting_places
from layout_studio.kinds.line.problem import LineProblem
from layout_studio.project import Scenario


def with_object_at(scenario: Scenario, name: str, x: float) -> Scenario:
    """Place or move an object. Its neighbours make room."""
    problem = scenario.problem
    assert isinstance(problem, LineProblem)
    known = {item.id for item in problem.items}
    placed = {p.item: p for p in entries(scenario, PLACEMENTS) if p.item in known}
    placed.setdefault(name, Placement(item=name, center=(x,)))
    locked = {p.item: p.center[0] for p in placed.values() if p.locked and p.item != name}
    free = {p.item: p.center[0] for p in placed.values() if p.item not in locked}
    centers = shoved(problem, free, locked, name, x)
    return with_placements(
        scenario, [p.replace(center=(centers.get(p.item, p.center[0]),)) for p in placed.values()]
    )


class LineView(View):
    problem_type = LineProblem

    def moved(self, scenario: Scenario, refs: Collection[Ref], drag: Drag) -> Scenario:
        problem = scenario.problem
        assert isinstance(problem, LineProblem)
        centers = _centers(scenario)
        chosen = with_counterparts(scenario, refs)
        zones = {ref: entry(scenario, ref) for ref in chosen if ref.group == "zones"}
        scenario = with_entries(
            scenario,
            {
                ref: zone.replace(
                    start=without_noise(zone.start + drag.dx), end=without_noise(zone.end + drag.dx)
                )
                for ref, zone in zones.items()
            },
        )
        names = [entry(scenario, ref).id for ref in chosen if ref.group == "items"]
        for name in sorted(names, key=lambda name: -drag.dx * centers[name][0]):  # Leader first.
            scenario = with_object_at(scenario, name, centers[name][0] + drag.dx)
        return scenario

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        problem = scenario.problem
        assert isinstance(problem, LineProblem)
        if ref is None:

            def stretch(to: Point) -> Scenario:
                return with_problem(scenario, problem.replace(length=to[0]))

            return [Handle((problem.length, 0), Look.SIZE, "Change the line's length", stretch)]
        owners = [r for r in with_counterparts(scenario, [ref]) if r.group in ("items", "zones")]
        return _size_handles(scenario, problem, owners[0]) if owners else []


def _centers(scenario: Scenario) -> dict[str, Point]:
    """Where each object is drawn."""
    problem, layout = scenario.problem, scenario.layout or Layout()
    assert isinstance(problem, LineProblem)
    return {p.item: (p.center[0], 0.0) for p in layout.placements} | waiting_places(problem, layout)


def _size_handles(scenario: Scenario, problem: LineProblem, ref: Ref) -> list[Handle]:
    thing = entry(scenario, ref)
    x, y = (thing.center, 0.0) if ref.group == "zones" else _centers(scenario)[thing.id]
    if y:
        return []  # It is waiting to be placed.
    depth = shown_depth(problem, thing)

    def resize(bounds: Bounds) -> Scenario:
        left, _, right, top = map(without_noise, bounds)
        deepened = thing if top == without_noise(depth) else thing.replace(depth=top)
        if ref.group == "zones":
            return with_entries(scenario, {ref: deepened.replace(start=left, end=right)})
        resized = with_entries(
            scenario, {ref: deepened.replace(length=without_noise(right - left))}
        )
        return with_object_at(resized, thing.id, (left + right) / 2)

    bounds = x - thing.length / 2, 0, x + thing.length / 2, depth
    return [handle for handle in box_handles(bounds, resize) if handle.point[1] > 0]
