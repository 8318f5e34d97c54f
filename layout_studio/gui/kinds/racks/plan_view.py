"""The plans of the racks. Dragging an object onto another plan sends it to that rack."""

import math
from collections.abc import Callable, Collection, Iterator
from functools import partial

import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import Floats, direction
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import clean_point
from layout_studio.core.units import without_noise
from layout_studio.core.value import Point, Value
from layout_studio.editing.entries import (
    entry,
    refs_of,
    with_added,
    with_counterparts,
    with_entries,
)
from layout_studio.gui.canvas.handles import Handle, Look, shape_handles, turn_handle
from layout_studio.gui.canvas.view import Drag, View
from layout_studio.kinds.racks.drawing.plan import RackPlans
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.problem.bodies import Body, Cuboid, Prism, reach
from layout_studio.project import Scenario


def plans_of(scenario: Scenario) -> RackPlans:
    assert isinstance(scenario.problem, RacksProblem)
    return RackPlans(scenario.problem, scenario.layout or Layout())


def rack_at(plans: RackPlans, point: Point) -> tuple[int, Point]:
    """The rack whose plan is nearest, and the point in its coordinates."""
    rack = min(plans.origins, key=lambda rack: math.dist(plans.origins[rack], point))
    return rack, clean_point((point[0] - plans.origins[rack][0], point[1] - plans.origins[rack][1]))


def placed_at(plans: RackPlans, placement: Placement, point: Point) -> Placement:
    """Editing seats it on its rack."""
    rack, local = rack_at(plans, point)
    return placement.replace(rack=rack, center=(*local, placement.center[2]))


def first_placed(plans: RackPlans, name: str, point: Point) -> Placement:
    return placed_at(plans, Placement(item=name, center=(0, 0, 0)), point)


class RackPlanView(View):
    problem_type = RacksProblem

    def moved(self, scenario: Scenario, refs: Collection[Ref], drag: Drag) -> Scenario:
        plans = plans_of(scenario)
        waiting = plans.waiting()
        changes: dict[Ref, Value] = {}
        arrivals = []
        for ref in with_counterparts(scenario, refs):
            thing = entry(scenario, ref)
            if ref.group == "items":
                if start := waiting.get(ref.position):
                    arrivals.append(
                        first_placed(plans, thing.id, (start[0] + drag.dx, start[1] + drag.dy))
                    )
                continue
            x, y = plans.origins.get(thing.rack, (0, 0))
            if ref.group == PLACEMENTS:
                point = x + thing.center[0] + drag.dx, y + thing.center[1] + drag.dy
                changes[ref] = placed_at(plans, thing, point)
            else:
                left, bottom, right, top = thing.shape.bounds
                middle = (left + right) / 2, (bottom + top) / 2
                rack, (to_x, to_y) = rack_at(
                    plans, (x + middle[0] + drag.dx, y + middle[1] + drag.dy)
                )
                changes[ref] = thing.replace(
                    rack=rack, shape=thing.shape.moved(to_x - middle[0], to_y - middle[1])
                )
        scenario = with_entries(scenario, changes)
        return with_added(scenario, PLACEMENTS, arrivals) if arrivals else scenario

    def handles(self, scenario: Scenario, ref: Ref | None) -> list[Handle]:
        if ref is None:
            return []
        plans = plans_of(scenario)
        if ref.group == "zones":
            zone = entry(scenario, ref)
            x, y = plans.origins.get(zone.rack, (0, 0))
            return shape_handles(
                zone.shape.moved(x, y),
                lambda shape: with_entries(
                    scenario, {ref: zone.replace(shape=shape.moved(-x, -y))}
                ),
            )
        chosen = with_counterparts(scenario, [ref])
        one = next((one for one in plans.objects if one.ref in chosen), None)
        if one is None or one.rack not in plans.origins:
            return []
        x, y = (a + b for a, b in zip(plans.origins[one.rack], one.placement.center, strict=False))

        def turn(degrees: float) -> Scenario:
            turned = one.placement.replace(angle=round((one.placement.angle + degrees) % 360, 9))
            return with_entries(scenario, {one.ref: turned})

        (owner,) = refs_of(scenario, [one.placement.item])

        def reshape(body: Body) -> Scenario:
            return with_entries(scenario, {owner: entry(scenario, owner).replace(shape=body)})

        turning = [] if one.body.rounding else [turn_handle((x, y), y + reach(one.body), turn)]
        return [*_size_handles(one.body, (x, y), one.placement.angle, reshape), *turning]


def _size_handles(
    body: Body, center: Point, angle: float, put: Callable[[Body], Scenario]
) -> Iterator[Handle]:
    """An object grows about its centre, so that the balance stays."""

    def drag(size: str, factor: int, way: Floats, to: Point) -> Scenario:
        value = without_noise(factor * float(way @ np.subtract(to, center)))
        if value <= 0:
            raise InputError("The size must stay above zero.")
        return put(body.replace(**{size: value}))

    if isinstance(body, Prism):
        return
    sizes, factor = (("length", "width"), 2) if isinstance(body, Cuboid) else (("radius",) * 2, 1)
    for quarter in range(4):
        size, way = sizes[quarter % 2], direction(angle + 90 * quarter)
        point = clean_point(center + way * getattr(body, size) / factor)
        yield Handle(point, Look.SIZE, "Resize", partial(drag, size, factor, way))
