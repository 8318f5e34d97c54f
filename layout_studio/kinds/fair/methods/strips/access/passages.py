"""From a choice of strips to stands that can all be reached."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip
from layout_studio.kinds.fair.methods.offering import MANY_STANDS
from layout_studio.kinds.fair.methods.strips import tuning
from layout_studio.kinds.fair.methods.strips.access.cutting import CutStrips
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.gates import Gate, gates_of
from layout_studio.kinds.fair.methods.strips.access.network import gates_worth_opening
from layout_studio.kinds.fair.methods.strips.access.regions import NOWHERE, Regions
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run

_STANDS_AT_ONCE = 32  # The stands that are measured between two checkpoints.


def reachable_stands(
    instance: Instance, strips: Sequence[Strip], floor: Floor, run: Run
) -> Iterator[Stands]:
    """Yields the new stands, which leave the way to the locked ones open.

    If a large hall has no layout yet, a quick draft comes first.
    """
    cut = CutStrips(instance, strips)
    for round_ in range(1, tuning.MOST_ROUNDS + 1):
        run.checkpoint()
        stands = cut.stands()
        regions = Regions.between(stands, instance, floor, run.checkpoint)
        if not _cut_off(regions).size:
            break
        draft_is_due = round_ > 1 and run.objective is None and len(stands) > MANY_STANDS
        if draft_is_due or round_ == tuning.MOST_ROUNDS:
            opened, between = _mostly_open(cut, stands, regions, floor, run)
            if draft_is_due and between.entered(between.of_locked).all():
                yield opened.where(between.entered(between.of_stands))
            if round_ == tuning.MOST_ROUNDS:
                stands, regions = opened, between
                break
        if not (gates := _gates(cut, regions, floor, run)):
            break
        for gate in gates:
            cut.open(gate.strip, gate.first, gate.end)
    yield _without_blockers(stands, regions, instance, floor, run)


def _gates(cut: CutStrips, regions: Regions, floor: Floor, run: Run) -> list[Gate]:
    return gates_worth_opening(gates_of(cut, regions, floor, run.checkpoint), regions, floor)


def _mostly_open(
    cut: CutStrips, stands: Stands, regions: Regions, floor: Floor, run: Run
) -> tuple[Stands, Regions]:
    """Takes out the stands in the gates, if many are cut off. None moves, so no way is shut."""
    if not stands or regions.entered(regions.of_stands).mean() >= tuning.LEAST_REACHED:
        return stands, regions
    grid = cut.instance.grid
    across, along = grid.to_cells(stands.centers).T
    half = cut.instance.problem.stand.frontage / grid.cell / 2 - floor.slack / 2
    kept = np.ones(len(stands), dtype=np.bool_)
    for _, (column, rows), first, end, _ in _gates(cut, regions, floor, run):
        in_strip = (column < across) & (across < column + rows * grid.depth)
        kept &= ~(in_strip & (first - half < along) & (along < end + half))
    left = stands.where(kept)
    return left, Regions.between(left, cut.instance, floor, run.checkpoint)


def _cut_off(regions: Regions) -> Ints:
    """For each stand that cannot be reached, its region. New stands without one do not count."""
    fronts = np.concatenate([regions.of_stands[regions.of_stands != NOWHERE], regions.of_locked])
    return fronts[~regions.entered(fronts)]


def _without_blockers(
    stands: Stands, regions: Regions, instance: Instance, floor: Floor, run: Run
) -> Stands:
    """The stands that can be reached, after taking out those that block the way to others.

    This serves where no gate fits. Stands go one at a time, while that could still gain some, and
    in any case until the locked ones can be reached.
    """
    best: Stands | None = None
    patience = tuning.PATIENCE
    while True:
        reached = regions.entered(regions.of_stands)
        if regions.entered(regions.of_locked).all():
            if best is None or reached.sum() > len(best):
                best, patience = stands.where(reached), tuning.PATIENCE
            patience -= 1
            if not patience or reached.sum() + len(_cut_off(regions)) <= len(best) + 1:
                return best
        if not stands:
            return best or stands
        run.checkpoint()
        stands = stands.where(
            np.arange(len(stands)) != _blocker(stands, regions, instance, floor, run)
        )
        regions = Regions.between(stands, instance, floor, run.checkpoint)


def _blocker(stands: Stands, regions: Regions, instance: Instance, floor: Floor, run: Run) -> int:
    """The stand most in the way to a locked stand, or else to the region with the most stands."""
    shapes = regions.tree.geometries
    entered = shapes[regions.of_starts[regions.of_starts != NOWHERE]]
    here = shapely.geometrycollections([*entered, *shapely.points(floor.starts)])
    shut_in = floor.locked_fronts[~regions.entered(regions.of_locked)]
    there = (
        shapely.Point(shut_in[0])
        if len(shut_in)
        else shapes[np.bincount(_cut_off(regions)).argmax()]
    )
    centers = shapely.points(instance.grid.to_cells(stands.centers))
    # Distances to a region are slow, so stands are tried from the nearest until none can win.
    at_least = shapely.distance(centers, there.envelope)
    order, costs = np.argsort(at_least), np.full(len(stands), np.inf)
    for first in range(0, len(order), _STANDS_AT_ONCE):
        if at_least[order[first]] > costs.min():
            break
        run.checkpoint()
        some = order[first : first + _STANDS_AT_ONCE]
        costs[some] = 2 * shapely.distance(centers[some], here)
        costs[some] += shapely.distance(centers[some], there)
    return int(costs.argmin())
