"""The steps of a solve in strips, whichever way the strips are chosen."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.core.layout import Layout, Placement
from layout_studio.kinds.fair.methods.matrix.bound import has_curves, most_stands
from layout_studio.kinds.fair.methods.matrix.grid import MOST_STANDS, Grid
from layout_studio.kinds.fair.methods.matrix.ground import CURVE_ERROR
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip
from layout_studio.kinds.fair.methods.matrix.refining import is_exact, refined
from layout_studio.kinds.fair.methods.offering import MANY_STANDS, offer
from layout_studio.kinds.fair.methods.strips.access.search import draft, improve
from layout_studio.kinds.fair.methods.strips.angles import AngleSearch
from layout_studio.kinds.fair.methods.strips.choosing import best_strips
from layout_studio.kinds.fair.methods.strips.pieces import turn_each_piece
from layout_studio.kinds.fair.methods.strips.placing import numbered, stands_of
from layout_studio.kinds.fair.methods.strips.spreading import spread
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.solving.run import Run, Stopped

StripChooser = Callable[[Instance, Run], list[Strip]]

# Where a stand nearly fits beside a curve, the bound takes a closer look.
_FINE_CURVE_ERROR = CURVE_ERROR / 16


def solve_in_strips(
    problem: FairProblem, run: Run, choose: StripChooser = lambda instance, _: best_strips(instance)
) -> None:
    """`choose` must return optimal strips, from left to right."""
    _require_valid_locks(run)
    problem = refined(problem, run.locked)
    if problem.angle == "best":
        _solve_at_best_angle(choose, problem, run)
        return
    instance = Instance.of(problem, problem.angle, run.locked)
    strips = choose(instance, run)
    stands = _checked_count(instance, strips, run)
    _prove(problem, instance.grid, run, CURVE_ERROR)
    if problem.access:
        improve(problem, [problem.angle], run)
    elif run.improves(stands):
        offer(run, _laid_out(instance, strips, run))
    if has_curves(problem) and run.bound is not None and run.bound > stands and not run.over:
        _prove(problem, instance.grid, run, _FINE_CURVE_ERROR)


def _prove(problem: FairProblem, grid: Grid, run: Run, curve_error: float) -> None:
    """A refined grid holds the one that the user chose, so its bound holds for that one too."""
    if is_exact(problem, grid, run.locked):
        run.prove(most_stands(problem, grid, run.locked, curve_error))


def _solve_at_best_angle(choose: StripChooser, problem: FairProblem, run: Run) -> None:
    """Proves nothing: a direction between those that were tried may hold more."""
    if problem.access:
        _turn_hall(problem, run)
    else:
        _turn_open_site(choose, problem, run)
    if problem.angle_per_area and (shared := run.result()):
        solve_piece = _stands_of_hall if problem.access else _stands_of_open_piece
        turn_each_piece(problem, shared.placements, run, solve_piece)


def _turn_open_site(choose: StripChooser, problem: FairProblem, run: Run) -> None:
    search = AngleSearch(problem, run.locked, run.checkpoint, run.options.threads)
    offered = None
    for angle, stands in search.improvements():
        if stands and run.improves(stands):
            instance = Instance.of(problem, angle, run.locked)
            offered = angle, best_strips(instance)
            offer(run, _laid_out(instance, offered[1], run))
    run.checkpoint()
    instance = Instance.of(problem, search.leader, run.locked)
    if (search.leader, strips := choose(instance, run)) != offered:
        offer(run, _laid_out(instance, strips, run), on_tie=True)


def _turn_hall(problem: FairProblem, run: Run) -> None:
    """The search takes half of the time at most, since only the passages give a layout."""
    search = AngleSearch(problem, run.locked, run.checkpoint, run.options.threads)
    time_to_keep = run.remaining / 2
    angle, stands = next(search.improvements(), (0.0, 0))
    if MANY_STANDS < stands <= MOST_STANDS and run.objective is None:
        draft(problem, angle, run)

    def checkpoint() -> None:
        if run.over or run.remaining < time_to_keep:
            raise Stopped

    with contextlib.suppress(Stopped):
        replace(search, checkpoint=checkpoint).best()
        instance = Instance.of(problem, search.leader, run.locked)
        _checked_count(instance, best_strips(instance), run)
    improve(problem, search.promising(), run)


def _stands_of_open_piece(
    piece: FairProblem, fixed: Sequence[Placement], run: Run
) -> list[Placement]:
    angle = AngleSearch(piece, fixed, run.checkpoint, run.options.threads).best()
    instance = Instance.of(piece, angle, fixed)
    return numbered(
        piece, stands_of(instance, spread(instance, best_strips(instance))), (), run.checkpoint
    )


def _stands_of_hall(hall: FairProblem, fixed: Sequence[Placement], run: Run) -> list[Placement]:
    start = Layout(placements=tuple(fixed))
    options = replace(run.options, start=start, carry_over=None, on_progress=None)
    own_run = Run(hall, run.judge, options, run.clock)
    with contextlib.suppress(Stopped, NoLayoutError):  # A hall without a way in stays empty.
        _turn_hall(hall, own_run)
    layout = own_run.result() or start
    return [stand for stand in layout.placements if not stand.fixed]


def _laid_out(instance: Instance, strips: list[Strip], run: Run) -> list[Placement]:
    _checked_count(instance, strips, run)
    stands = stands_of(instance, spread(instance, strips))
    return numbered(instance.problem, stands, run.locked, run.checkpoint)


def _checked_count(instance: Instance, strips: list[Strip], run: Run) -> int:
    stands = instance.stands_in(strips) + len(run.locked)
    if stands == 0:
        raise NoLayoutError(_why_nothing_fits(instance))
    if stands > MOST_STANDS:
        raise InputError(
            f"The site would hold {stands:,} stands, and the limit is {MOST_STANDS:,}. "
            "Check the units of the site and the size of a stand."
        )
    return stands


def _require_valid_locks(run: Run) -> None:
    if run.locked and (violations := run.judge(Layout(placements=run.locked)).violations):
        raise NoLayoutError(f"A locked stand breaks a rule: {violations[0]}. Move or unlock it.")


def _why_nothing_fits(instance: Instance) -> str:
    problem, grid, text = instance.problem, instance.grid, instance.problem.length_text
    stand = f"A stand of {text(problem.stand.depth)} by {text(problem.stand.frontage)}"
    if not any(matrix.any() for matrix in instance.matrices.values()):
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
