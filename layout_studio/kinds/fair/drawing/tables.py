"""The list of stands, the index of exhibitors, and what each type earns."""

import math
import re

from layout_studio.core.columns import words_of
from layout_studio.core.geometry import Floats
from layout_studio.core.layout import Layout, Placement
from layout_studio.core.table import Cell, Table
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.scoring.corners import corner_stands
from layout_studio.kinds.fair.scoring.evaluation import Evaluation

Columns = dict[str, list[Cell]]


def tables(problem: FairProblem, layout: Layout) -> list[Table]:
    fair = Evaluation(problem, layout)
    columns = _places(fair) | _sales(fair) | _ways(fair)
    rows = sorted(zip(*columns.values(), strict=True), key=_by_name)
    stands = Table("Stands", tuple(columns), rows)
    return [stands, *(table for table in (_index(fair), _types(fair)) if table.rows)]


def map_properties(stand: Placement, metres: float) -> dict[str, Cell]:
    depth, frontage = (round(side * metres, 6) for side in stand.size)
    properties: dict[str, Cell] = {"number": stand.item, "exhibitor": _name_on(stand)}
    properties |= {"facing": stand.angle, "depth_m": depth, "frontage_m": frontage}
    if stand.type:
        properties |= {"type": stand.type, "status": stand.status}
    return properties


def _name_on(stand: Placement) -> str:
    return str(stand.exhibitor or stand.label)


def _places(fair: Evaluation) -> Columns:
    stands, units = fair.placements, fair.problem.units
    return {
        "Stand": [one.item for one in stands],
        f"x ({units})": [one.center[0] for one in stands],
        f"y ({units})": [one.center[1] for one in stands],
        f"Depth ({units})": [one.size[0] for one in stands],
        f"Frontage ({units})": [one.size[1] for one in stands],
        "Facing (deg)": [one.angle for one in stands],
        "Exhibitor": [_name_on(one) for one in stands],
    }


def _sales(fair: Evaluation) -> Columns:
    stands = fair.placements
    statuses: Columns = {"Status": [one.status for one in stands]}
    if not fair.problem.stand_types:
        corners: Columns = {"Corner": ["yes" if one else "no" for one in corner_stands(fair)]}
        return corners | (statuses if any(one.status != "free" for one in stands) else {})
    return {
        "Type": [one.type or "" for one in stands],
        f"Area ({fair.problem.units}²)": _rounded(fair.stands.sizes.prod(axis=1)),
        "Open sides": fair.open_sides.tolist(),
        "Column": ["yes" if one else "no" for one in fair.meets_column],
        "Price": _rounded(fair.prices),
        **statuses,
    }


def _ways(fair: Evaluation) -> Columns:
    units = fair.problem.units
    if fair.escape:
        return {f"Escape ({units})": _rounded(fair.escape.travel)}
    return {f"Walk ({units})": _rounded(fair.walker.walks())} if fair.walker else {}


def _rounded(numbers: Floats) -> list[Cell]:
    return [round(one, 2) if math.isfinite(one) else "unreachable" for one in numbers.tolist()]


def _index(fair: Evaluation) -> Table:
    """By name, with those who have no stand."""
    sectors = {one.id: one.sector for one in fair.problem.exhibitors}
    rows: list[tuple[Cell, ...]] = [
        (name, one.item, sectors.get(name, ""), one.type or "", one.status)
        for one in fair.placements
        if (name := _name_on(one))
    ]
    rows += [(name, "none", sectors[name], "", "") for name in sectors.keys() - fair.seats.keys()]
    rows.sort(key=_by_name)
    return Table("Exhibitors", ("Exhibitor", "Stand", "Sector", "Type", "Status"), rows)


def _by_name(row: tuple[Cell, ...]) -> list[str]:
    """Without regard to case or accents, and with 9 before 10."""
    words = words_of(re.sub(r"\d+", r" \g<0> ", str(row[0])))
    return [word.rjust(12, "0") if word.isdecimal() else word for word in words]


def _types(fair: Evaluation) -> Table:
    areas, total = fair.stands.sizes.prod(axis=1), len(fair.placements)
    rows: list[tuple[Cell, ...]] = []
    for kind in fair.problem.stand_types if total else ():
        own = [at for at, one in enumerate(fair.placements) if one.type == kind.id]
        sums = (round(float(values[own].sum()), 2) for values in (areas, fair.prices))
        wish = "" if kind.share is None else round(100 * kind.share, 1)
        rows.append((kind.id, len(own), round(100 * len(own) / total, 1), wish, *sums))
    area = f"Area ({fair.problem.units}²)"
    return Table("Types", ("Type", "Stands", "Share (%)", "Wish (%)", area, "Revenue"), rows)
