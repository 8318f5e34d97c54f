"""A boxes layout in 3D."""

from dataclasses import replace

import numpy as np

from layout_studio.core.drawing import Role
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.solids import BOX, Scene, Solid, box_vertices
from layout_studio.kinds.boxes.drawing.loads import by_load
from layout_studio.kinds.boxes.drawing.plan import Plan, present, tones_of
from layout_studio.kinds.boxes.drawing.slots import has_timeline, shown_axes
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import bin_name


def scene(problem: BoxesProblem, layout: Layout, moment: float | None = None) -> Scene | None:
    """None unless the problem has three axes of space. The containers stand as in the plan.

    Where the layout changes with time, it shows the `moment`, or else each load by itself.
    """
    if len(shown_axes(problem)) < 3:
        return None
    if moment is not None or not has_timeline(problem):
        return plain_scene(problem, layout, moment)
    loads = by_load(problem, layout)

    def in_whole(solid: Solid) -> Solid:
        assert solid.ref is not None
        name = solid.name
        if solid.role is Role.ITEM:
            name += f" in {loads.layout.placements[solid.ref.position].container}"
        return replace(solid, name=name, ref=loads.refs[solid.ref])

    return Scene([in_whole(solid) for solid in plain_scene(loads.problem, loads.layout)])


def plain_scene(problem: BoxesProblem, layout: Layout, moment: float | None = None) -> Scene:
    axes = shown_axes(problem)
    plan = Plan(problem, layout, (axes[0], axes[1]))
    solids = []
    for slot in plan.slots:
        home, origin = problem.containers[slot.container], np.array([slot.x, slot.y, 0])
        name, ref = bin_name(problem, slot.container, slot.copy), Ref("containers", slot.container)
        hull = box_vertices(origin, origin + np.array(home.size)[axes])
        solids.append(Solid(name, BOX, hull, ref, layer="Containers", role=Role.AREA))
        for at, zone in enumerate(problem.zones):
            if zone.container == home.id and zone.enabled:
                low = origin + np.array(zone.corner)[axes]
                body = box_vertices(low, low + np.array(zone.size)[axes])
                solids.append(
                    Solid(zone.id, BOX, body, Ref("zones", at), layer="Zones", role=Role.ZONE)
                )
    placed = plan.placed
    origins = np.column_stack([plan.origins, np.zeros(len(placed))])
    bodies = box_vertices(placed.low[:, axes] + origins, placed.high[:, axes] + origins)
    tones, positions = tones_of(problem, placed.items).tolist(), placed.positions.tolist()
    for row in present(placed, moment).tolist():
        name, ref, tone = placed.name(row), Ref(PLACEMENTS, positions[row]), tones[row]
        solids.append(Solid(name, BOX, bodies[row], ref, layer="Items", role=Role.ITEM, tone=tone))
    return Scene(solids)
