"""The smallest circle around discs on one rack, by basin hopping with simulated annealing.

The discs are soft, and the circle presses on them (`energy`). A hop swaps two discs or moves one to
a vacancy, lets all settle by L-BFGS, and is kept by the Metropolis rule (`hopping`). Each round
cools from hot to cold, and then lowers the pressure until no overlap is left (`annealing`). A hop
costs a few dozen evaluations of the energy, each about linear in the number of discs.
"""

from functools import partial

import numpy as np

from layout_studio.core.layout import Layout
from layout_studio.kinds.racks.methods import features
from layout_studio.kinds.racks.methods.discs.annealing import Annealer
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.solving.parallel import side_by_side
from layout_studio.solving.run import Run


def suits(instance: Instance) -> bool:
    if not instance.features <= features.DISCS or len(instance.problem.racks) > 1:
        return False
    limit = instance.problem.offset_limit
    return limit is None or abs(instance.height_offset(np.zeros(len(instance), int))) <= limit


def improve(instance: Instance, run: Run) -> None:
    """Offer better layouts until the run is over or out of steps."""
    given = run.options.start
    start = given if given and given.placements else run.result() or Layout()
    if not run.over:
        annealers = (Annealer(instance, run, thread) for thread in range(run.options.threads))
        side_by_side(run, [partial(annealer.search, start) for annealer in annealers])
