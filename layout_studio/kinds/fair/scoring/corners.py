"""Finds the corner stands: those with a side that visitors can pass."""

from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.geometry import Bools, Floats
from layout_studio.core.score import Figure
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import barriers_of, body_of
from layout_studio.kinds.fair.scoring.evaluation import Evaluation
from layout_studio.kinds.fair.scoring.rows import Rows


def figures(fair: Evaluation) -> Iterator[Figure]:
    yield Figure("corner_stands", "Corner stands", int(corner_stands(fair).sum()))


def corner_stands(fair: Evaluation) -> Bools:
    """Whether a visitor, as a disc, can stand against the left or right side of each stand.

    Where open sides are sold or ordered, a corner stand is one with an open left or right side.
    """
    problem, rows, walker = fair.problem, fair.rows, fair.walker
    if problem.stand_types or problem.exhibitors:
        return fair.is_open[:, 1] | fair.is_open[:, 3]
    width = _visitor_width(problem)
    owners, sides = rows.sides_with_room(0.999 * width)
    stands = rows.stands
    reach = sides[:, None] * (stands.sizes[owners, 1:] + width) / 2
    places = stands.centers[owners] + stands.facing[owners, ::-1] * (-1, 1) * reach
    # A pillar, or a longer row behind, can take the side's middle and leave the rest of it free.
    depths = stands.sizes[owners, :1]
    clear_of_back = np.clip((width - depths) / 2, depths / 4, depths / 2)
    shifts = np.array([-depths / 4, 0 * depths, clear_of_back])
    places = (places + shifts * stands.facing[owners]).reshape(-1, 2)
    free = walker.can_visit(places) if walker else _is_free(problem, rows, places, width / 2)
    corners = np.zeros(len(stands), dtype=bool)
    corners[np.tile(owners, len(shifts))[free]] = True
    return corners


def _visitor_width(problem: FairProblem) -> float:
    if problem.access:
        return problem.access.passage
    usual = problem.stand.frontage / 2
    return min(usual, problem.cross_aisles.width) if problem.cross_aisles else usual


def _is_free(problem: FairProblem, rows: Rows, places: Floats, radius: float) -> Bools:
    """An open site has no walls, so only stands and zones can be in the way."""
    zones = [body_of(shape, radius / 1000) for shape in barriers_of(problem)]
    obstacles = shapely.STRtree(np.append(rows.blocks, zones))
    blocked, _ = obstacles.query(shapely.points(places), "dwithin", 0.999 * radius)
    return ~np.isin(np.arange(len(places)), blocked)
