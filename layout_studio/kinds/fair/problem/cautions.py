"""What a fire marshal would ask about a hall, although no stand breaks a rule."""

from functools import lru_cache

import shapely

from layout_studio.core.geometry import as_geometry, shape_fault
from layout_studio.core.units import Measure, Unit, format_length
from layout_studio.kinds.fair.problem.parts import Area, Egress, Zone

_LEAST_SHARE = 0.002  # Of the floor. Less is a sliver in a corner.


def narrow_exits(egress: Egress, units: Unit) -> str:
    needed, width = egress.people * egress.width_per_person, sum(e.width for e in egress.exits)
    if not egress.exits or width >= needed * (1 - 1e-9):
        return ""
    return (
        f"The exits are {format_length(width, units)} wide in all, but {egress.people:,} people "
        f"need {format_length(needed, units)}. Add or widen exits, or admit fewer."
    )


@lru_cache(maxsize=8)
def far_floor(areas: tuple[Area, ...], zones: tuple[Zone, ...], egress: Egress, units: Unit) -> str:
    """The escape limit is checked at stands, so without this the open floor would go unnoticed."""
    if not (egress.exits and (limit := egress.max_travel)):
        return ""

    def union(things: list[Area] | list[Zone]) -> shapely.Geometry:
        shapes = (one.shape for one in things if not shape_fault(one.shape))
        return shapely.union_all([as_geometry(one, limit / 1000, outside=False) for one in shapes])

    floor = union([*areas])
    reach = [shapely.Point(one.center).buffer(limit + one.width / 2) for one in egress.exits]
    if (far := floor.difference(shapely.union_all(reach))).area:
        far = far.difference(union([one for one in zones if one.enabled and not one.walkable]))
    if far.area <= _LEAST_SHARE * floor.area:
        return ""
    x, y = (format_length(round(one, 1), units) for one in far.representative_point().coords[0])
    return (
        f"{Measure.AREA.text(round(far.area), units)} of floor, as at x = {x}, y = {y}, is more "
        f"than {format_length(limit, units)} from every exit, so no stand can face it. Add an "
        "exit nearer to it: an entrance counts only if it has one."
    )
