"""Lets each connected piece of the site take its own best angle.

It starts from the layout with one shared angle and solves one piece at a time around the stands
of the others. So the pieces respect each other's aisles, and no stand is ever lost.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Geometry, as_geometry, polygons_in
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.methods.matrix.ground import CURVE_ERROR
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.strips.placing import numbered
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run

# The new stands of a piece, around some fixed ones.
PieceSolver = Callable[[FairProblem, Sequence[Placement], Run], Sequence[Placement]]


def turn_each_piece(
    problem: FairProblem, shared: Sequence[Placement], run: Run, solve_piece: PieceSolver
) -> None:
    pieces = _pieces(problem)
    if len(pieces) < 2:
        return
    free = [stand for stand in shared if not stand.fixed]
    centers = shapely.points(Stands.of(free).centers)
    groups = [_within(0, outline, free, centers) for outline, _ in pieces]
    run.checkpoint()
    offer(run, _numbered(problem, groups, run), on_tie=True)
    for index, (outline, piece) in enumerate(pieces):
        run.checkpoint()
        others = [
            *run.locked,
            *(s for group in groups if group is not groups[index] for s in group),
        ]
        centers = shapely.points(Stands.of(others).centers)
        turned = groups.copy()
        neighbours = _within(_reach(problem), outline, others, centers)
        turned[index] = list(solve_piece(piece, neighbours, run))
        if len(turned[index]) <= len(groups[index]):
            continue
        # A hall is solved without its neighbours' stands, so the score checks the aisles between.
        if offer(run, _numbered(problem, turned, run), tentative=problem.access is not None):
            groups = turned


def _pieces(problem: FairProblem) -> list[tuple[Geometry, FairProblem]]:
    """Each piece's outline and its own problem, in the order of the areas."""
    error = CURVE_ERROR * problem.cell
    shapes = [as_geometry(area.shape, error, outside=False) for area in problem.areas]
    outlines = polygons_in(shapely.union_all(shapes))
    owners = [_nearest(shape.point_on_surface(), outlines) for shape in shapes]
    pieces = []
    for owner in dict.fromkeys(owners):
        areas = [area for area, at in zip(problem.areas, owners, strict=True) if at == owner]
        piece = problem.replace(areas=areas)
        if access := problem.access:  # An entrance between two halls leads into the nearer one.
            doors = [
                at for at in access.entrances if _nearest(shapely.Point(at), outlines) == owner
            ]
            piece = piece.replace(access=access.replace(entrances=doors))
        pieces.append((outlines[owner], piece))
    return pieces


def _nearest(point: Geometry, outlines: Sequence[Geometry]) -> int:
    return int(shapely.distance(point, outlines).argmin())


def _reach(problem: FairProblem) -> float:
    """How far outside a piece a stand's centre can be and still matter to it."""
    if problem.access:  # Another hall's stands would count as locked stands that are out of reach.
        return 0
    gap = problem.cross_aisles.width if problem.cross_aisles else 0
    return math.hypot(problem.stand.depth, problem.stand.frontage) + max(problem.aisle, gap)


def _within(
    distance: float, outline: Geometry, stands: Sequence[Placement], centers: Geometry
) -> list[Placement]:
    shapely.prepare(outline)
    near = shapely.dwithin(outline, centers, distance)
    return [stands[index] for index in np.flatnonzero(near).tolist()]


def _numbered(problem: FairProblem, groups: list[list[Placement]], run: Run) -> list[Placement]:
    stands = Stands.of([stand for group in groups for stand in group])
    return numbered(problem, stands, run.locked, run.checkpoint)
