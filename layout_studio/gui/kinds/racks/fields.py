"""The fields of a racks problem, in an integrator's words."""

from collections.abc import Iterator
from typing import Any

from layout_studio.core.errors import InputError
from layout_studio.core.geometry import direction
from layout_studio.core.layout import Placement
from layout_studio.core.problem import Problem
from layout_studio.core.ref import PLACEMENTS
from layout_studio.core.shapes import Circle, clean_point
from layout_studio.core.units import Measure, round_step
from layout_studio.gui.kit.editor import Group, Section
from layout_studio.gui.kit.fields import (
    ANGLE,
    CHECK,
    LENGTH,
    MASS,
    NAME,
    SWITCHED_ON,
    TEXT,
    Choice,
    Field,
    Format,
    Number,
    field_at,
    one_of,
)
from layout_studio.gui.kit.shapes import SHAPE_FIELDS
from layout_studio.gui.widgets.numbers import number_text, parse_length
from layout_studio.kinds.racks.problem import MOMENTS, Inertia, Item, RacksProblem, Zone
from layout_studio.kinds.racks.problem.bodies import Body, Cuboid, Cylinder, Prism, Sphere
from layout_studio.kinds.racks.problem.hulls import (
    ConeHull,
    CuboidHull,
    CylinderHull,
    DomeHull,
    Hull,
    ParaboloidHull,
)

_RACK = Choice(lambda problem: {at: str(at + 1) for at in range(len(problem.racks))})
_PIN = Choice(lambda problem: {None: "Any", **_RACK.options(problem)})


class Lengths(Format):
    """A list, with semicolons between."""

    def show(self, value: Any, problem: Problem) -> str:
        return "; ".join(map(number_text, value))

    def read(self, text: str, problem: Problem) -> Any:
        return sorted(parse_length(part, problem.units) for part in text.split(";") if part.strip())

    def suffix(self, problem: Problem) -> str:
        return problem.units


class Corners(Format):
    def show(self, value: Any, problem: Problem) -> str:
        return "; ".join(" ".join(map(number_text, point)) for point in value)

    def read(self, text: str, problem: Problem) -> Any:
        points = [
            [parse_length(n, problem.units) for n in part.split()] for part in text.split(";")
        ]
        if any(len(point) != 2 for point in points):
            raise InputError('Write the corners as "0 0; 2 0; 1 1".')
        return points


def usual_size(problem: RacksProblem) -> float:
    headroom = min(problem.ceiling(rack) - z for rack, z in enumerate(problem.racks))
    return round_step(min(headroom if headroom > 0 else 1, problem.container.radius_at(0)) / 5)


def _as_body(body: Body, form: str) -> Body:
    radius, height = body.rounding or float(abs(body.outline).max()), body.height
    hexagon = tuple(clean_point((radius * way).round(6)) for way in direction(range(0, 360, 60)))
    forms: dict[str, Body] = {
        "cylinder": Cylinder(radius=radius, height=height),
        "cuboid": Cuboid(length=2 * radius, width=2 * radius, height=height),
        "sphere": Sphere(radius=min(radius, height / 2)),
        "prism": Prism(points=hexagon, height=height),
    }
    return body if form == body.type else forms[form]


def _as_hull(hull: Hull, form: str) -> Hull:
    radius, height = hull.radius_at(0), hull.height
    forms: dict[str, Hull] = {
        "cylinder": CylinderHull(radius=radius, height=height),
        "cuboid": CuboidHull(length=2 * radius, width=2 * radius, height=height),
        "cone": ConeHull(bottom_radius=radius, top_radius=radius / 2, height=height),
        "paraboloid": ParaboloidHull(radius=radius, height=height),
        "dome": DomeHull(radius=radius, sphere_radius=max(height, 1.25 * radius)),
    }
    return hull if form == hull.type else forms[form]


def _sizes(part: str, *names: str) -> Iterator[Field]:
    """Those of the sizes that the shape of `part` has."""
    for name in names:

        def applies(owner: Any, name: str = name) -> bool:
            return name in type(getattr(owner, part)).model_fields

        label = "Corners" if name == "points" else name.replace("_", " ").capitalize()
        yield field_at(
            f"{part}.{name}", label, Corners() if name == "points" else LENGTH, "", applies
        )


def _limit(index: int) -> Field:
    def put(problem: RacksProblem, limit: float | None) -> RacksProblem:
        limits = list(problem.inertia_limits)
        limits[index] = limit
        inertia = Inertia().replace(axial=limits[:3], products=limits[3:])
        return problem.replace(inertia=None if inertia == Inertia() else inertia)

    form = Number(Measure.INERTIA, blank="no limit")
    return Field(MOMENTS[index], form, lambda problem: problem.inertia_limits[index], put)


_BODIES = one_of({"cylinder": "Cylinder", "cuboid": "Box", "sphere": "Sphere", "prism": "Prism"})
_HULLS = one_of(
    {
        "cylinder": "Cylinder",
        "cuboid": "Box",
        "cone": "Cone",
        "paraboloid": "Paraboloid",
        "dome": "Dome",
    }
)

GROUPS = (
    Group(
        "items",
        "Objects",
        "object",
        Item,
        (
            NAME,
            field_at("mass", "Mass", MASS),
            Field(
                "Shape",
                _BODIES,
                lambda item: item.shape.type,
                lambda item, form: item.replace(shape=_as_body(item.shape, form)),
            ),
            *_sizes("shape", "radius", "length", "width", "height", "points"),
            field_at("rack", "Pinned to rack", _PIN),
        ),
        "cube-outline",
        lambda p: Item(
            id="Object 1", shape=Cylinder(radius=usual_size(p) / 2, height=usual_size(p)), mass=1
        ),
    ),
    Group(
        "zones",
        "Zones",
        "zone",
        Zone,
        (NAME, field_at("rack", "Rack", _RACK), SWITCHED_ON, *SHAPE_FIELDS),
        "texture-box",
        lambda p: Zone(id="Zone 1", rack=0, shape=Circle(center=(0, 0), radius=usual_size(p))),
    ),
    Group(
        PLACEMENTS,
        "Positions",
        "position",
        Placement,
        (
            Field("Object", TEXT, lambda placement: placement.item),
            field_at("rack", "Rack", _RACK),
            field_at("center.0", "x", LENGTH),
            field_at("center.1", "y", LENGTH),
            field_at("angle", "Angle", ANGLE),
            field_at("locked", "Locked", CHECK, "Solving leaves a locked object where it is."),
        ),
    ),
)

_FREE = Number(Measure.LENGTH, blank="free")
SECTIONS = (
    Section(
        "Container",
        (
            Field(
                "Shape",
                _HULLS,
                lambda p: p.container.type,
                lambda p, form: p.replace(container=_as_hull(p.container, form)),
            ),
            *_sizes("container", "radius", "bottom_radius", "top_radius", "sphere_radius"),
            *_sizes("container", "length", "width", "height"),
            field_at("racks", "Rack heights", Lengths(), "With semicolons between."),
            field_at("every_rack_used", "Use every rack", CHECK),
            field_at("clearance", "Clearance", LENGTH, "Between objects on a rack."),
            field_at("wall_clearance", "To the wall", LENGTH),
        ),
    ),
    Section(
        "Balance",
        (
            field_at(
                "goal", "Goal", one_of({"balance": "Best balance", "smallest": "Smallest cylinder"})
            ),
            *(field_at(f"target.{at}", f"Target {axis}", _FREE) for at, axis in enumerate("xyz")),
            field_at(
                "tolerance",
                "Within",
                _FREE,
                "How far the centre of mass may be from the target.",
                lambda p: p.goal == "smallest",
            ),
        ),
    ),
    Section("Inertia limits", [_limit(index) for index in range(len(MOMENTS))]),
)
