"""A racks layout in 3D."""

from collections.abc import Iterator, Sequence

import numpy as np

from layout_studio.core.drawing import Role
from layout_studio.core.geometry import Floats, direction, shape_fault
from layout_studio.core.layout import Layout
from layout_studio.core.ref import Ref
from layout_studio.core.shapes import Circle, Shape
from layout_studio.core.solids import Form, Scene, Solid, stacked_rings
from layout_studio.kinds.racks.drawing.plan import (
    CENTER_TONE,
    TARGET_TONE,
    section,
    shown_hull,
    tone_of,
)
from layout_studio.kinds.racks.problem import RacksProblem, rack_name
from layout_studio.kinds.racks.problem.bodies import Sphere
from layout_studio.kinds.racks.problem.body_table import convex_parts
from layout_studio.kinds.racks.problem.hulls import profile_heights
from layout_studio.kinds.racks.scoring.mass_properties import MassProperties
from layout_studio.kinds.racks.scoring.placed import Placed, PlacedObject

_SIDES = 24
_HULL_SIDES = 48
_ROUND = direction(np.arange(_SIDES) * 360 / _SIDES)
Mesh = tuple[Form, Floats]


def scene(problem: RacksProblem, layout: Layout, apart: float = 0) -> Scene:
    """`apart` lifts each rack by that much more than the one below, and takes the hull off."""
    placed = Placed(problem, layout)
    objects, hull = placed.objects(), shown_hull(placed)
    solids = []
    if not apart:
        heights = profile_heights(hull)
        shell = _lofted([_ring(section(hull, z), _HULL_SIDES) for z in heights], heights)
        solids.append(Solid("Container", *shell, layer="Container", role=Role.AREA))
    for rack, z in enumerate(problem.racks):
        level, ring = z + rack * apart, _ring(section(hull, z), _HULL_SIDES)
        shelf = _lofted([ring, ring], [level - hull.height / 400, level])
        solids.append(Solid(rack_name(rack).capitalize(), *shelf, layer="Racks", role=Role.AREA))
    for one in objects:
        mesh = _body(one, one.base + one.rack * apart)
        solids.append(
            Solid(one.item.id, *mesh, one.ref, layer="Objects", role=Role.ITEM, tone=tone_of(one))
        )
    solids += _zones(problem, apart)
    if objects and not apart:
        solids += _balance(placed, max(section(hull, 0).bounds))
    return Scene(solids)


def _ring(shape: Shape, sides: int = _SIDES) -> Floats:
    if isinstance(shape, Circle):
        ring: Floats = shape.radius * direction(np.arange(sides) * 360 / sides) + shape.center
        return ring
    return np.array(shape.rings[0])


def _lofted(
    rings: Sequence[Floats], heights: Sequence[float], *, curved: bool | None = None
) -> Mesh:
    sides = len(rings[0])
    curved = sides in (_SIDES, _HULL_SIDES) if curved is None else curved
    lines = 1 if not curved else sides // 4 if sides == _HULL_SIDES else 0
    levels = np.repeat(heights, sides)
    return stacked_rings(sides, len(rings), lines), np.column_stack([np.concatenate(rings), levels])


def _ball(center: Floats, radius: float) -> Mesh:
    across, up = direction(np.linspace(-86, 86, 11)).T * radius
    return _lofted([r * _ROUND + center[:2] for r in across], (center[2] + up).tolist())


def _body(one: PlacedObject, base: float) -> Mesh:
    x, y, _ = one.placement.center
    if isinstance(one.body, Sphere):
        return _ball(np.array([x, y, base + one.body.radius]), one.body.radius)
    radius = one.body.rounding
    ring = radius * _ROUND + (x, y) if radius else one.corners
    return _lofted([ring, ring], [base, base + one.body.height], curved=bool(radius))


def _zones(problem: RacksProblem, apart: float) -> Iterator[Solid]:
    for at, zone in enumerate(problem.zones):
        if zone.enabled and zone.rack < len(problem.racks) and not shape_fault(zone.shape):
            lift = zone.rack * apart
            heights = problem.racks[zone.rack] + lift, problem.ceiling(zone.rack) + lift
            shape = zone.shape
            for ring in [_ring(shape)] if isinstance(shape, Circle) else convex_parts(shape):
                mesh = _lofted([ring, ring], heights)
                yield Solid(zone.id, *mesh, Ref("zones", at), layer="Zones", role=Role.ZONE)


def _balance(placed: Placed, size: float) -> Iterator[Solid]:
    """A ball at the centre of mass. The target is a rod, as long as its height is free."""
    problem, whole = placed.problem, MassProperties(placed)
    x, y, z = whole.aim.tolist()
    free = problem.target[2] is None
    ring = _ring(Circle(center=(x, y), radius=size * (0.008 if free else 0.07)))
    heights = [0, 1.06 * problem.container.height] if free else [z - 0.004 * size, z + 0.004 * size]
    for name, mesh, tone in (
        ("Centre of mass", _ball(whole.center, 0.04 * size), CENTER_TONE),
        ("Target", _lofted([ring, ring], heights), TARGET_TONE),
    ):
        yield Solid(name, *mesh, layer=name, role=Role.HIGHLIGHT, tone=tone)
