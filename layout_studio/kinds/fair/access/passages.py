"""From a choice of strips to stands that can all be reached."""

import itertools
from collections.abc import Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Ints
from layout_studio.core.layout import Placement
from layout_studio.kinds.fair.access.courts import NOWHERE, Courts
from layout_studio.kinds.fair.access.floor import Floor
from layout_studio.kinds.fair.access.gates import gates_of
from layout_studio.kinds.fair.access.network import gates_worth_opening
from layout_studio.kinds.fair.access.plan import Plan
from layout_studio.kinds.fair.matrix.site import Site, Strip
from layout_studio.kinds.fair.stands import Stands
from layout_studio.solving.run import Run

# Stands close up beside a new gate, which can shut a gap that was open by chance.
_MOST_ROUNDS = 5
# How many stands are taken out in vain before the courts beyond them are given up.
_PATIENCE = 5


def reachable_stands(
    site: Site, strips: Sequence[Strip], floor: Floor, run: Run
) -> list[Placement]:
    """The new stands. They leave the way to the locked ones open."""
    plan = Plan(site, strips)
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        run.checkpoint()
        stands = plan.stands(run.locked)
        courts = Courts.between(Stands.of(stands), site, floor)
        if not rounds_left or not _cut_off(courts).size:
            break
        run.checkpoint()
        gates = gates_worth_opening(gates_of(plan, courts, floor), courts, floor)
        if not gates:
            break
        for gate in gates:
            plan.cut(gate.strip, gate.first, gate.end)
    kept = _break_through(stands, courts, site, floor, run)
    return [
        stand if stand is numbered else stand.replace(item=numbered.item)
        for stand, numbered in zip(kept, stands, strict=False)
    ]


def _cut_off(courts: Courts) -> Ints:
    """For each stand that cannot be reached, its court. New stands without one do not count."""
    fronts = np.concatenate([courts.of_stands[courts.of_stands != NOWHERE], courts.of_locked])
    return fronts[~courts.entered(fronts)]


def _break_through(
    stands: list[Placement], courts: Courts, site: Site, floor: Floor, run: Run
) -> list[Placement]:
    """The stands that can be reached, once those that plug a way which no gate fits are gone.

    That goes on while it could still gain stands, and in any case until the locked ones are free.
    """
    best: list[Placement] | None = None
    patience = _PATIENCE
    while True:
        reached = courts.entered(courts.of_stands)
        if courts.entered(courts.of_locked).all():
            if best is None or reached.sum() > len(best):
                best, patience = list(itertools.compress(stands, reached)), _PATIENCE
            patience -= 1
            if not patience or reached.sum() + len(_cut_off(courts)) <= len(best) + 1:
                return best
        if not stands:
            return best or []
        run.checkpoint()
        stands = stands.copy()
        del stands[_plug(stands, courts, site, floor)]
        courts = Courts.between(Stands.of(stands), site, floor)


def _plug(stands: list[Placement], courts: Courts, site: Site, floor: Floor) -> int:
    """The stand that lies most nearly between the entrances' courts and the one most wanted."""
    shapes = courts.tree.geometries
    entered = shapes[courts.of_starts[courts.of_starts != NOWHERE]]
    here = shapely.geometrycollections([*entered, *shapely.points(floor.starts)])
    shut_in = floor.locked_fronts[~courts.entered(courts.of_locked)]
    there = (
        shapely.Point(shut_in[0])
        if len(shut_in)
        else shapes[np.bincount(_cut_off(courts)).argmax()]
    )
    centers = shapely.points(site.grid.to_cells(Stands.of(stands).centers))
    return int(np.argmin(2 * shapely.distance(centers, here) + shapely.distance(centers, there)))
