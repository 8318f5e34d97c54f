"""Has the automatic method lay ever more of the plan anew, round the stands that were lost."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from layout_studio.core.errors import LayoutStudioError
from layout_studio.core.layout import Layout, Placement
from layout_studio.kinds.fair.methods.numbering import carry_over
from layout_studio.kinds.fair.methods.offering import offer
from layout_studio.kinds.fair.methods.repair import tuning
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run, Stopped


def widen(
    problem: FairProblem,
    sound: Sequence[Placement],
    lost: Sequence[Placement],
    run: Run,
    widest: float,
) -> None:
    """Until a layout is found. The `sound` stands further off are held where they are."""
    centers = Stands.of(sound).centers
    # Where nothing was lost, the fault is in the mix or the seating, and any place will do.
    damage = shapely.multipoints(Stands.of(lost).centers if lost else centers[-1:])
    apart = shapely.distance(shapely.points(centers), damage)
    apart[[stand.fixed for stand in sound]] = np.inf
    farthest = apart.max(initial=0, where=np.isfinite(apart))
    radius = min(widest, tuning.FIRST_WIDENING * max(problem.aisle, problem.stand.depth))
    while True:
        last = radius >= min(widest, farthest)
        held = [stand for stand, way in zip(sound, apart, strict=True) if way > radius]
        if _lay_round(problem, held, run, 1.0 if last else tuning.TIME_SHARE) or last:
            return
        radius *= 2


def _lay_round(problem: FairProblem, held: list[Placement], run: Run, share: float) -> bool:
    """It takes the first valid layout, or gives up after this share of the time that is left."""
    from layout_studio.kinds.fair.methods import auto  # It loads Numba and HiGHS.

    run.checkpoint()
    start = run.options.start or Layout()
    locks = {stand if stand.fixed else stand.replace(locked=True): stand for stand in held}
    # The others tell the seating where the exhibitors were.
    others = [stand for stand in start.placements if stand.exhibitor and stand not in held]
    options = replace(
        run.options,
        start=Layout(placements=(*locks, *others)),
        time_limit=run.clock.elapsed + share * run.remaining,
        steps=run.options.steps or (None if share == 1 else tuning.WIDENING_STEPS),
        stop=lambda: run.over or inner.objective is not None,
        carry_over=None,
        on_progress=None,
    )
    inner: Run = Run(problem, run.judge, options, run.clock)
    try:
        with contextlib.suppress(Stopped):
            auto.solve(problem, inner)
    except LayoutStudioError:
        if len(held) == len(run.locked):  # Otherwise a wider neighbourhood may do.
            raise
    if not (found := inner.result()):
        return False
    stands = [locks.get(stand, stand) for stand in found.placements]
    offer(run, carry_over(problem, start, stands, run.checkpoint, sparing=True))
    return run.objective is not None
