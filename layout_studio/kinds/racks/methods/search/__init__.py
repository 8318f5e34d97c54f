"""Basin hopping on all cores, from the given layout where there is one."""

from functools import partial

from layout_studio.kinds.racks.methods import discs
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.partitions import opening
from layout_studio.kinds.racks.methods.search.hopping import Walker
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run


def solve(problem: RacksProblem, run: Run) -> None:
    improve(opening(problem, run), run)


def improve(instance: Instance, run: Run) -> None:
    """Search until the run is over or out of steps. A step is one hop on each thread."""
    run.checkpoint()
    threads = run.options.threads
    if not instance.movable.any():
        run.offer(instance.locked.values(), tentative=True)  # The user's, and maybe invalid.
    elif discs.suits(instance):
        discs.improve(instance, run, threads=threads)
    else:
        side_by_side(run, [partial(_walk, instance, run, number) for number in range(threads)])


def _walk(instance: Instance, run: Run, number: int) -> None:
    Walker(instance, run, number).search()
