"""What both fair methods do around their choice of strips."""

from collections.abc import Callable

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.layout import Layout
from layout_studio.kinds.fair.grid import MOST_STANDS
from layout_studio.kinds.fair.placing import place_stands
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.score import score
from layout_studio.kinds.fair.site import Site, Strip
from layout_studio.kinds.fair.spreading import spread
from layout_studio.solving.run import Run

StripChooser = Callable[[Site, Run], list[Strip]]


def solve_with(choose: StripChooser, problem: FairProblem, run: Run) -> None:
    """`choose` must return optimal strips, from left to right."""
    _require_valid_locks(problem, run)
    assert problem.angle != "best"
    site = Site.of(problem, problem.angle, run.locked)
    strips = choose(site, run)
    stands = site.stands_in(strips) + len(run.locked)
    if stands == 0:
        raise NoLayoutError(_why_nothing_fits(site))
    if stands > MOST_STANDS:
        raise InputError(
            f"The site would hold {stands:,} stands, and the limit is {MOST_STANDS:,}. "
            "Check the units of the site and the size of a stand."
        )
    run.prove(stands)
    run.offer(place_stands(site, spread(site, strips), run.locked))


def _require_valid_locks(problem: FairProblem, run: Run) -> None:
    if run.locked and (violations := score(problem, Layout(placements=run.locked)).violations):
        raise NoLayoutError(f"A locked stand breaks a rule: {violations[0]}. Move or unlock it.")


def _why_nothing_fits(site: Site) -> str:
    problem, grid, text = site.problem, site.grid, site.problem.length_text
    stand = f"A stand of {text(problem.stand.depth)} by {text(problem.stand.frontage)}"
    if not any(matrix.any() for matrix in site.matrices.values()):
        cause = f"no whole cell of {text(problem.cell)} is clear of the zones and inside an area"
        return f"{stand} fits nowhere: {cause}. Use smaller cells or free some ground."
    if grid.depth > grid.columns or grid.frontage > grid.rows:
        size = f"{text(grid.columns * grid.cell)} by {text(grid.rows * grid.cell)}"
        return (
            f"{stand} fits nowhere: the site measures {size}. Use smaller stands or turn the rows."
        )
    return (
        f"{stand} fits nowhere between the zones and the edges of the site. "
        "Try smaller stands, smaller clearances or another direction for the rows."
    )
