"""The list of objects, and the mass properties."""

from layout_studio.core.layout import Layout
from layout_studio.core.table import Cell, Table
from layout_studio.kinds.racks.problem import MOMENTS, RacksProblem, denoised, rack_name
from layout_studio.kinds.racks.scoring.mass_properties import MassProperties
from layout_studio.kinds.racks.scoring.placed import Placed, PlacedObject


def tables(problem: RacksProblem, layout: Layout) -> list[Table]:
    placed = Placed(problem, layout)
    objects = sorted(placed.objects(), key=lambda one: one.rack)
    whole = MassProperties(placed)
    return [_objects(problem, objects), _mass_properties(problem, whole)]


def _objects(problem: RacksProblem, objects: list[PlacedObject]) -> Table:
    axes = [f"{axis} ({problem.units})" for axis in "xyz"]
    rows: list[tuple[Cell, ...]] = []
    noise = problem.noise
    for one in objects:
        pose = (
            *(denoised(x, noise) for x in one.placement.center),
            denoised(one.placement.angle, 1e-6),
        )
        rows.append((one.item.id, one.body.type, one.rack + 1, *pose, one.item.mass))
    return Table("Objects", ("Object", "Shape", "Rack", *axes, "Angle (deg)", "Mass (kg)"), rows)


def _mass_properties(problem: RacksProblem, whole: MassProperties) -> Table:
    unit = problem.units
    entries: list[tuple[str, float, float | None, str]] = [("Total mass", whole.mass, None, "kg")]
    entries += [
        (f"Mass on {rack_name(at)}", kg, None, "kg") for at, kg in enumerate(whole.rack_masses)
    ]
    for axis, value, aim in zip("xyz", whole.center.tolist(), problem.target, strict=True):
        entries.append((f"Centre of mass {axis}", value, aim, unit))
    moments = whole.moments.tolist()
    for name, value, limit in zip(MOMENTS, moments, problem.inertia_limits, strict=True):
        entries.append((name, value, limit, f"kg·{unit}²"))
    rows: list[tuple[Cell, ...]] = [
        (name, float(f"{value:.12g}"), "" if aim is None else aim, measure)
        for name, value, aim, measure in entries
    ]
    return Table("Mass properties", ("Property", "Value", "Target or limit", "Unit"), rows)
