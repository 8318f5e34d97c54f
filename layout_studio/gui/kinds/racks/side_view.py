"""The container from the side, where the racks and the hull are sized."""

from collections.abc import Collection, Iterator, Sequence
from functools import partial
from itertools import product
from math import isclose

from layout_studio.core.drawing import Drawing
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point
from layout_studio.editing.entries import (
    entries,
    entry,
    with_counterparts,
    with_entries,
    with_problem,
)
from layout_studio.gui.canvas.handles import Handle, Look
from layout_studio.gui.canvas.view import Drag, View
from layout_studio.gui.state.analysis import Analysis
from layout_studio.kinds.racks.drawing import side_view
from layout_studio.kinds.racks.problem import RacksProblem, rack_name
from layout_studio.project import Scenario


def with_racks(scenario: Scenario, heights: list[float]) -> Scenario:
    """With racks at these heights. Only what was on a removed one goes to another."""
    problem = scenario.problem
    assert isinstance(problem, RacksProblem)
    if not heights:
        raise InputError("There must be at least one rack.")
    heights = sorted(heights)
    moves = _surviving_racks(problem.racks, heights)
    for one in entries(scenario, PLACEMENTS):
        if one.locked and one.rack not in moves:
            raise InputError(f"{one.item} is locked on {rack_name(one.rack)}. Unlock it first.")
    for zone in problem.zones:
        if zone.id in scenario.locked and zone.rack not in moves:
            raise InputError(f"{zone.id} is locked on {rack_name(zone.rack)}. Unlock it first.")
    for old, z in enumerate(problem.racks):
        moves.setdefault(old, heights.index(min(heights, key=lambda new: abs(new - z))))
    changes = {
        Ref(group, at): thing.replace(rack=moves[thing.rack])
        for group in ("items", "zones", PLACEMENTS)
        for at, thing in enumerate(entries(scenario, group))
        if thing.rack in moves
    }
    return with_entries(with_problem(scenario, problem.replace(racks=heights)), changes)


def _surviving_racks(old: Sequence[float], new: Sequence[float]) -> dict[int, int]:
    """Each rack's new number. Those whose height is gone take the nearest of the new heights."""
    numbers = {  # The text that the user edits has fewer digits than a converted height.
        at: to for at, z in enumerate(old) for to, other in enumerate(new) if isclose(z, other)
    }
    lost = [at for at in range(len(old)) if at not in numbers]
    fresh = [at for at in range(len(new)) if at not in numbers.values()]
    if len(lost) == len(fresh):
        return numbers | dict(zip(lost, fresh, strict=True))
    for one, other in sorted(
        product(lost, fresh), key=lambda pair: abs(old[pair[0]] - new[pair[1]])
    ):
        if one not in numbers and other not in numbers.values():
            numbers[one] = other
    return numbers


class SideView(View):
    title = "Side"
    problem_type = RacksProblem

    def drawing(self, analysis: Analysis) -> Drawing:
        assert isinstance(analysis.problem, RacksProblem)
        return side_view(analysis.problem, analysis.layout or Layout())

    def moved(self, scenario: Scenario, refs: Collection[Ref], drag: Drag) -> Scenario:
        """Sideways, and up or down to the nearest rack."""
        problem = scenario.problem
        assert isinstance(problem, RacksProblem)
        changes = {}
        for ref in (ref for ref in with_counterparts(scenario, refs) if ref.group == PLACEMENTS):
            one = entry(scenario, ref)
            level = problem.racks[min(one.rack, len(problem.racks) - 1)] + drag.dy
            rack = problem.racks.index(min(problem.racks, key=lambda z: abs(z - level)))
            changes[ref] = one.replace(
                rack=rack, center=(without_noise(one.center[0] + drag.dx), *one.center[1:])
            )
        return with_entries(scenario, changes)

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        problem = scenario.problem
        assert isinstance(problem, RacksProblem)
        return [] if ref else [*_rack_handles(scenario, problem), *_hull_handles(scenario, problem)]


def _rack_handles(scenario: Scenario, problem: RacksProblem) -> Iterator[Handle]:
    def move(rack: int, to: Point) -> Scenario:
        racks = (*problem.racks[:rack], max(0.0, to[1]), *problem.racks[rack + 1 :])
        return with_problem(scenario, problem.replace(racks=racks))

    for rack, z in enumerate(problem.racks):
        remove = partial(with_racks, scenario, [other for other in problem.racks if other != z])
        point = -problem.container.radius_at(z), z
        yield Handle(point, Look.VERTEX, "Move rack", partial(move, rack), remove=remove)


def _hull_handles(scenario: Scenario, problem: RacksProblem) -> Iterator[Handle]:
    hull = problem.container

    def resize(size: str, axis: int, to: Point) -> Scenario:
        value = to[axis] * (2 if size == "length" else 1)
        return with_problem(scenario, problem.replace(container=hull.replace(**{size: value})))

    for size in type(hull).model_fields:
        if size in ("height", "sphere_radius"):
            yield Handle(
                (0, hull.height), Look.SIZE, "Resize the container", partial(resize, size, 1)
            )
        elif size not in ("type", "width"):
            z = hull.height if size == "top_radius" else 0
            yield Handle(
                (hull.radius_at(z), z), Look.SIZE, "Resize the container", partial(resize, size, 0)
            )
