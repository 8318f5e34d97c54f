"""The ground that new stands get: the areas, less zones, locked stands and cross aisles."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Geometry, as_geometry, direction, edges_of, grown
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.counting import stands_by_phase
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.runs import usable_runs
from layout_studio.kinds.fair.problem import FairProblem, Zone
from layout_studio.kinds.fair.problem.direction import degrees_apart
from layout_studio.kinds.fair.problem.stands import Stands

# Curves become polygons on the safe side, giving away at most this share of a cell.
CURVE_ERROR = 0.01
# Stands that are further than this from parallel, in degrees, never form one row.
_PARALLEL = 1.0


class FreeGround(NamedTuple):
    """`grounds` is as from `free_grounds`; `open_rows` are the rows outside the cross aisles."""

    grounds: list[Geometry]
    open_rows: Bools
    stands: int


@lru_cache(maxsize=2)
def usable_ground(problem: FairProblem, angle: float, curve_error: float = CURVE_ERROR) -> Geometry:
    """Never more than the true ground, and exact along straight edges square to `angle`."""
    error = curve_error * problem.cell
    areas = [as_geometry(area.shape, error, outside=False, angle=angle) for area in problem.areas]
    zones = [kept_clear(zone, error, angle) for zone in problem.zones]
    return shapely.difference(shapely.union_all(areas), shapely.union_all(zones))


@lru_cache(maxsize=4096)
def kept_clear(zone: Zone, error: float, angle: float) -> Geometry:
    """Cached, because an edit changes one zone and leaves the rest."""
    return grown(zone.shape, zone.clearance, error, angle)


def free_grounds(
    problem: FairProblem,
    angle: float,
    locked: Sequence[Placement],
    curve_error: float = CURVE_ERROR,
) -> list[Geometry]:
    """The ground for stands that face left and for those that face right, or one for both."""
    ground = usable_ground(problem, angle, curve_error)
    if not locked:
        return [ground]
    stands, step = Stands.of(locked), direction(angle) * problem.aisle
    grounds = []
    # A new stand may not have a locked one in its own aisle either.
    for sides in [(-1, 1)] if problem.strips == "single" else [(-1, 0), (1, 0)]:
        ends = np.concatenate([stands.corners - step * side for side in sides], axis=1)
        swept = shapely.convex_hull(shapely.linestrings(ends))
        grounds.append(ground - shapely.union_all([*swept, *aisles_of(stands, problem)]))
    return grounds


def aisles_of(stands: Stands, problem: FairProblem) -> Iterator[Geometry]:
    if problem.aisle > 0:
        for behind in (False, True) if problem.strips == "single" else (False,):
            yield from shapely.polygons(stands.aisles(problem.aisle, behind=behind).corners)


def best_ground(problem: FairProblem, grid: Grid, locked: Sequence[Placement]) -> FreeGround:
    """The ground whose cross aisles leave room for the most new stands.

    So that no run grows too long, locked stands either all lie within the blocks, or have a
    cross aisle's width left free at their sides.
    """
    blocks, grounds = Blocks.of(problem, grid), free_grounds(problem, grid.angle, locked)

    def with_best_phase(grounds: list[Geometry], allowed: Bools | bool = True) -> FreeGround:
        runs = [usable_runs(edges_of(ground), grid) for ground in grounds]
        counts = stands_by_phase(runs, blocks)
        counts = np.where(allowed, counts, -1)
        return FreeGround(grounds, blocks.open_rows(int(counts.argmax())), int(counts.max()))

    in_line = Stands.of([s for s in locked if degrees_apart(s.angle, grid.angle) <= _PARALLEL])
    if problem.cross_aisles is None or not in_line:
        return with_best_phase(grounds)
    sizes = in_line.sizes + np.array([0, 2 * problem.cross_aisles.width])
    sides = shapely.polygons(Stands(in_line.centers, sizes, in_line.angles).corners)
    joined = with_best_phase(grounds, blocks.phases_around(in_line, problem.cross_aisles.every))
    apart = with_best_phase([ground - shapely.union_all(sides) for ground in grounds])
    return joined if joined.stands >= apart.stands else apart
