"""The directions of rows."""

import numpy as np

from layout_studio.core.geometry import direction
from layout_studio.core.layout import Layout
from layout_studio.kinds.fair.problem import FairProblem


def degrees_apart(one: float, other: float) -> float:
    """How far two directions are from parallel: 0 to 90."""
    return abs((one - other + 90) % 180 - 90)


def direction_of(problem: FairProblem, layout: Layout | None) -> float:
    """The problem's angle or, where that is "best", the one that the solver chose."""
    if problem.angle != "best":
        return problem.angle
    stands = [stand for stand in (layout or Layout()).placements if not stand.locked]
    if not stands:
        return 0.0
    # Rows are numbered across the grid, which tells its direction from the opposite one.
    across = np.subtract(stands[-1].center, stands[0].center) @ direction(stands[0].angle)
    return round(stands[0].angle + (180 if across < -problem.cell else 0), 10) % 360
