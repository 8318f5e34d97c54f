"""The smallest circle around discs on one rack, by annealed basin hopping."""

from functools import partial

from layout_studio.core.layout import Layout
from layout_studio.kinds.racks.methods.discs.annealing import Annealer
from layout_studio.kinds.racks.methods.discs.table import Table, height_offset
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.problem.bodies import Cylinder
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
        and not problem.limits_inertia
        and (problem.tolerance is None or abs(height_offset(instance)) <= problem.tolerance)
    )


def improve(instance: Instance, run: Run, *, threads: int) -> None:
    """Offer better layouts until the run is over or out of steps."""
    table, given = Table.of(instance), run.options.start
    start = table.state_of(given if given and given.placements else run.result() or Layout())
    if not run.over:
        side_by_side(run, [partial(Annealer(table, run, k).search, start) for k in range(threads)])
