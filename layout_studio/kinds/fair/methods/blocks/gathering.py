"""Stands that sell out before the hall is full move together, towards the entrance."""

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.allotment import Allotment
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules


def gathered(
    allotment: Allotment, ground: Ground, modules: Modules, checkpoint: Checkpoint
) -> Allotment:
    """The same stands on fewer stretches, or else the allotment as it is."""
    orders, access = modules.orders, ground.problem.access
    stretches = [stretch for stretch, _ in allotment.divisions()]
    counts = orders.by_type(allotment.counts)
    needed = counts @ orders.areas
    if allotment.penalty or not 0 < needed < tuning.SPARSE * sum(one.area for one in stretches):
        return allotment
    door = shapely.Point(access.entrances[0] if access else ground.site.bounds[:2])
    stretches.sort(key=lambda one: door.hausdorff_distance(one.body))
    offered = np.cumsum([one.area for one in stretches])
    worth = tuning.GATHERED_WORTH * allotment.merit
    for count in np.unique(np.searchsorted(offered, np.multiply(tuning.GATHERED, needed))):
        nearer = Allotment(modules, stretches[: count + 1], checkpoint)
        if nearer.relax(orders.values, worth) >= worth:
            nearer.settle()
            if not nearer.penalty and (orders.by_type(nearer.counts) >= counts).all():
                return nearer
    return allotment
