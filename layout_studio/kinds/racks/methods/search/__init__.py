"""The general method: monotonic basin hopping, on all cores.

It starts from the given layout, or from objects scattered over evenly filled racks. A hop swaps two
objects, turns one, or moves one to a gap (`moves`). A descent on the penalty follows, and the hop
is kept if the penalty falls (`hopping`). When hops stop helping, the overlap is removed, the layout
is offered, and a new round begins. A hop costs one descent. Plain discs have a search of their own.
"""

from layout_studio.kinds.racks.methods import discs
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.kinds.racks.methods.search.hopping import Walker
from layout_studio.kinds.racks.methods.start import prepare
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run


def solve(problem: RacksProblem, run: Run) -> None:
    improve(prepare(problem, run), run)


def improve(instance: Instance, run: Run) -> None:
    """Search until the run is over or out of steps. A step is one hop on each thread."""
    run.checkpoint()
    if not instance.movable.any():
        run.offer(instance.locked.values(), tentative=True)  # The user's, and maybe invalid.
    elif discs.suits(instance):
        discs.improve(instance, run)
    else:
        positioner = Positioner(instance, run)
        rngs = map(run.rng, range(run.options.threads))
        side_by_side(run, [Walker(positioner.clone(), rng).search for rng in rngs])
