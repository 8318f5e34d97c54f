"""The directions of rows."""

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats, as_geometry, direction
from layout_studio.core.layout import Layout
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import barriers_of, body_of, site_of
from layout_studio.kinds.fair.problem.stands import Stands

# Directions closer than this, in degrees, differ only by rounding.
_SAME = 1e-4


def degrees_apart(one: float, other: float) -> float:
    """How far two directions are from parallel: 0 to 90."""
    return abs((one - other + 90) % 180 - 90)


def direction_of(problem: FairProblem, layout: Layout | None) -> float:
    """The problem's angle or, where that is "best", the one that the solver chose."""
    if problem.angle != "best":
        return problem.angle
    stands = [stand for stand in (layout or Layout()).placements if not stand.fixed]
    if not stands:
        return 0.0
    # Rows are numbered across the grid, which tells its direction from the opposite one.
    across = np.subtract(stands[-1].center, stands[0].center) @ direction(stands[0].angle)
    return round(stands[0].angle + (180 if across < -problem.cell else 0), 10) % 360


def outmoded(problem: FairProblem, layout: Layout) -> bool:
    """Whether the layout was made for other directions, which the score does not hold against it.

    A few stands that were turned by hand do not count, and a market follows its paths.
    """
    if problem.market or layout.fingerprint in (None, problem.fingerprint()):
        return False
    stands = Stands.of([stand for stand in layout.placements if not stand.fixed])
    if not stands or (problem.angle == "best" and problem.angle_per_area):
        return False
    if problem.stand_types or problem.perimeter or problem.market:
        return _blocks_differ(problem, stands)
    if problem.angle == "best":
        return _an_area_differs(problem, stands, _astray(stands, _commonest(stands.angles)))
    astray = _astray(stands, problem.angle)
    per_area = problem.replace(angle="best", angle_per_area=True)
    if layout.fingerprint == per_area.fingerprint() and _an_area_differs(problem, stands, astray):
        return True
    return _most(astray)


def _blocks_differ(problem: FairProblem, stands: Stands) -> bool:
    """End caps and turned stands are square to their block, and wall rows follow their walls."""
    if problem.angle == "best" or problem.market:  # Any direction may be the right one.
        return False
    astray = ~_is_square(stands.angles, problem.angle)
    if problem.perimeter:
        astray = astray[~_line_walls(problem, stands)]
    return _most(astray)


def _is_square(angles: Floats, angle: float) -> Bools:
    square: Bools = np.abs((angles - angle + 45) % 90 - 45) <= _SAME
    return square


def _line_walls(problem: FairProblem, stands: Stands) -> Bools:
    """Whether each stand has its back within half an aisle of the outline or a zone."""
    site = site_of(problem.areas, problem.cell)
    walls = [site.boundary, *(body_of(shape, problem.cell) for shape in barriers_of(problem))]
    backs = shapely.points(stands.centers - stands.facing * stands.sizes[:, :1] / 2)
    near, _ = shapely.STRtree(walls).query(backs, "dwithin", problem.aisle / 2 + problem.cell)
    return np.isin(np.arange(len(stands)), near)


def _astray(stands: Stands, angle: float) -> Bools:
    return np.array([degrees_apart(own, angle) > _SAME for own in stands.angles.tolist()])


def _commonest(angles: Floats) -> float:
    directions, counts = np.unique((angles % 180).round(6) % 180, return_counts=True)
    return float(directions[counts.argmax()])


def _an_area_differs(problem: FairProblem, stands: Stands, astray: Bools) -> bool:
    shapes = (as_geometry(area.shape, problem.cell, outside=True) for area in problem.areas)
    return any(_most(astray[shapely.contains_xy(shape, stands.centers)]) for shape in shapes)


def _most(flags: Bools) -> bool:
    return bool(2 * flags.sum() > len(flags))
