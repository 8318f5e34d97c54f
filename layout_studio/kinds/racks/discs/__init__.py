"""The smallest circle around discs on one rack, by annealed basin hopping."""

from functools import partial

from layout_studio.kinds.racks.bodies import Cylinder
from layout_studio.kinds.racks.discs.annealing import Annealer
from layout_studio.kinds.racks.discs.table import Table, height_offset
from layout_studio.kinds.racks.instance import Instance
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run


def suits(instance: Instance) -> bool:
    problem = instance.problem
    return (
        problem.goal == "smallest"
        and len(problem.racks) == 1
        and all(isinstance(item.shape, Cylinder) for item in problem.items)
        and not problem.zones
        and not instance.locked
        and all(limit is None for limit in problem.inertia_limits)
        and (problem.tolerance is None or abs(height_offset(instance)) <= problem.tolerance)
    )


def improve(instance: Instance, run: Run, *, threads: int) -> None:
    """Offer a first layout, then better ones until the run is over or out of steps."""
    table = Table.of(instance)
    start = table.in_rows()
    table.offer(run, start)
    if run.options.start:
        start = table.state_of(run.options.start)
        table.offer(run, start)
    if not run.over:
        side_by_side(run, [partial(Annealer(table, run, k).search, start) for k in range(threads)])
