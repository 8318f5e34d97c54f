"""The list of objects, and the mass properties."""

from layout_studio.core.layout import Layout
from layout_studio.core.table import Cell, Table
from layout_studio.core.units import without_noise
from layout_studio.kinds.racks.mass_properties import MOMENTS, MassProperties
from layout_studio.kinds.racks.problem import RacksProblem, rack_name
from layout_studio.kinds.racks.standing import standing_objects


def tables(problem: RacksProblem, layout: Layout) -> list[Table]:
    unit = problem.units
    objects = sorted(standing_objects(problem, layout), key=lambda one: one.rack)
    positions = Table(
        "Objects",
        (
            "Object",
            "Shape",
            "Rack",
            *(f"{axis} ({unit})" for axis in "xyz"),
            "Angle (deg)",
            "Mass (kg)",
        ),
        [
            (
                one.item.id,
                one.body.type,
                one.rack + 1,
                *one.placement.center,
                one.placement.angle,
                one.item.mass,
            )
            for one in objects
        ],
    )
    whole = MassProperties.of(problem, objects)
    entries: list[tuple[str, float, float | None, str]] = [("Total mass", whole.mass, None, "kg")]
    entries += [
        (f"Mass on {rack_name(at)}", kg, None, "kg") for at, kg in enumerate(whole.rack_masses)
    ]
    for axis, value, aim in zip("xyz", whole.center.tolist(), problem.target, strict=True):
        entries.append((f"Centre of mass {axis}", value, aim, unit))
    for name, value, limit in zip(
        MOMENTS, whole.moments.tolist(), problem.inertia_limits, strict=True
    ):
        entries.append((name, value, limit, f"kg·{unit}²"))
    rows: list[tuple[Cell, ...]] = [
        (name, without_noise(value), "" if aim is None else aim, measure)
        for name, value, aim, measure in entries
    ]
    return [
        positions,
        Table("Mass properties", ("Property", "Value", "Target or limit", "Unit"), rows),
    ]
