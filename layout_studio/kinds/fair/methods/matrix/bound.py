"""The most stands that any strips on a grid can hold: see `FairProblem.proof_scope`."""

from collections.abc import Sequence

from layout_studio.core.geometry import edges_of
from layout_studio.core.layout import Placement
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.methods.matrix.counting import stands_out_of_line
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.grid import SNAP, Grid
from layout_studio.kinds.fair.methods.matrix.ground import CURVE_ERROR, free_grounds
from layout_studio.kinds.fair.methods.matrix.runs import usable_runs
from layout_studio.kinds.fair.problem import FairProblem


def most_stands(
    problem: FairProblem, grid: Grid, locked: Sequence[Placement], error: float = CURVE_ERROR
) -> int:
    """A bound, if the grid `is_exact`. It holds wherever the cross aisles go.

    Curves are drawn to within `error` cells, and stands may reach as far beyond them.
    """
    slack = 1.01 * error if has_curves(problem) else SNAP
    grounds = free_grounds(problem, grid.angle, locked, error)
    runs = [usable_runs(edges_of(ground), grid, slack) for ground in grounds]
    return stands_out_of_line(runs, Blocks.of(problem, grid)) + len(locked)


def has_curves(problem: FairProblem) -> bool:
    shapes = (entry.shape for entries in (problem.areas, problem.zones) for entry in entries)
    return any(zone.clearance for zone in problem.zones) or any(
        isinstance(shape, Circle) for shape in shapes
    )
