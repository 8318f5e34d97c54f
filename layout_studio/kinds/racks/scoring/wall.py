"""Objects are inside the container, and keep their clearance from its wall."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.core.score import Violation
from layout_studio.kinds.racks.problem import denoised
from layout_studio.kinds.racks.problem.hulls import CuboidHull
from layout_studio.kinds.racks.scoring.placed import Placed


def too_near_the_wall(placed: Placed) -> Iterator[Violation]:
    problem, slack, text = placed.problem, placed.problem.slack, placed.problem.length_text
    if problem.goal == "smallest":
        return
    gaps, needs = _wall_gaps(placed), text(problem.wall_clearance)
    for at in np.flatnonzero(gaps < problem.wall_clearance - slack).tolist():
        if (gap := float(gaps[at])) < -slack:
            yield placed.fault(at, f"sticks out of the container by {text(-gap)}")
        else:
            yield placed.fault(
                at, f"is {text(denoised(gap, slack))} from the wall and needs {needs}"
            )


def _wall_gaps(placed: Placed) -> Floats:
    """Hulls are convex, so a body is nearest to the wall at its top or bottom rim."""
    hull, outlines, balls = placed.problem.container, placed.outlines, placed.balls
    if isinstance(hull, CuboidHull):
        return np.asarray(-outlines.most(-hull.wall_distance(outlines.corners)) - placed.roundings)
    outmost, halves = outlines.radii + placed.roundings * ~balls, placed.heights / 2 * ~balls
    rims = (
        np.column_stack([outmost, np.zeros(len(placed)), placed.centers[:, 2] + rise])
        for rise in (-halves, halves)
    )
    return np.asarray(np.minimum(*map(hull.wall_distance, rims)) - placed.roundings * balls)
