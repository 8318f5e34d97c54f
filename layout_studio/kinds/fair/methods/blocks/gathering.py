"""Stands that sell out before the hall is full move together, towards the entrance."""

import math

import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.value import Point
from layout_studio.kinds.fair.methods.blocks import tuning
from layout_studio.kinds.fair.methods.blocks.allotment import Allotment
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.stretches import Stretch


def gathered(
    allotment: Allotment, ground: Ground, modules: Modules, checkpoint: Checkpoint
) -> Allotment:
    """The same stands on less ground, or else the allotment as it is."""
    orders, access = modules.orders, ground.problem.access
    stretches = [stretch for stretch, _ in allotment.divisions()]
    counts = orders.by_type(allotment.counts)
    needed = counts @ orders.areas
    if allotment.penalty or not 0 < needed < tuning.SPARSE * sum(one.area for one in stretches):
        return allotment
    door = shapely.Point(access.entrances[0] if access else ground.site.bounds[:2])
    doors = [one.frame.local(door).coords[0] for one in stretches]
    worth, reach, near = tuning.GATHERED_WORTH * allotment.merit, 0.0, list[Stretch]()
    farthest = door.hausdorff_distance(ground.site)
    for factor in tuning.GATHERED:
        while sum(one.area for one in near) < factor * needed and reach < farthest:
            checkpoint()
            reach += modules.pitch
            pairs = zip(stretches, doors, strict=True)
            near = [part for one, at in pairs for part in _within(one, at, reach, ground, modules)]
        if (
            near
            and (nearer := Allotment(modules, near, checkpoint)).relax(orders.values, worth)
            >= worth
        ):
            nearer.settle()
            if not nearer.penalty and (orders.by_type(nearer.counts) >= counts).all():
                return nearer
    return allotment


def _within(
    stretch: Stretch, door: Point, reach: float, ground: Ground, modules: Modules
) -> list[Stretch]:
    """Its part in a square round the door, so that the blocks still end in line."""
    if max(abs(edge - door[0]) for edge in stretch.across) > reach:
        return []
    parts = stretch.without([(-math.inf, door[1] - reach), (door[1] + reach, math.inf)])
    parts = [one.clear_of_columns(ground.aisle - ground.protrusion, ground.noise) for one in parts]
    shortest = min(stretch.length, tuning.SHORTEST_BLOCK * modules.scale)
    return [one for one in parts if one.length >= shortest]
