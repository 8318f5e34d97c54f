"""From a choice of strips to stands that can all be reached."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from layout_studio.core.geometry import Ints
from layout_studio.kinds.fair.methods.matrix.instance import Instance, Strip
from layout_studio.kinds.fair.methods.offering import MANY_STANDS
from layout_studio.kinds.fair.methods.strips.access.courts import NOWHERE, Courts
from layout_studio.kinds.fair.methods.strips.access.cutting import CutStrips
from layout_studio.kinds.fair.methods.strips.access.floor import Floor
from layout_studio.kinds.fair.methods.strips.access.gates import Gate, gates_of
from layout_studio.kinds.fair.methods.strips.access.network import gates_worth_opening
from layout_studio.kinds.fair.problem.stands import Stands
from layout_studio.solving.run import Run

# Stands close up beside a new gate, which can shut a gap that was open by chance.
_MOST_ROUNDS = 5
# How many stands are taken out in vain before the courts beyond them are given up.
_PATIENCE = 5
# Where fewer of the stands can be reached, gates are opened without closing up.
_FAIR_SHARE = 0.85
_PLUGS_AT_ONCE = 32


def reachable_stands(
    instance: Instance, strips: Sequence[Strip], floor: Floor, run: Run
) -> Iterator[Stands]:
    """The new stands, after a draft if a large hall has no layout yet.

    They leave the way to the locked ones open.
    """
    cut = CutStrips(instance, strips)
    for round_ in range(1, _MOST_ROUNDS + 1):
        run.checkpoint()
        stands = cut.stands()
        courts = Courts.between(stands, instance, floor, run.checkpoint)
        if not _cut_off(courts).size:
            break
        draft_is_due = round_ > 1 and run.objective is None and len(stands) > MANY_STANDS
        if draft_is_due or round_ == _MOST_ROUNDS:
            opened, between = _mostly_open(cut, stands, courts, floor, run)
            if draft_is_due and between.entered(between.of_locked).all():
                yield opened.where(between.entered(between.of_stands))
            if round_ == _MOST_ROUNDS:
                stands, courts = opened, between
                break
        if not (gates := _gates(cut, courts, floor, run)):
            break
        for gate in gates:
            cut.cut(gate.strip, gate.first, gate.end)
    yield _break_through(stands, courts, instance, floor, run)


def _gates(cut: CutStrips, courts: Courts, floor: Floor, run: Run) -> list[Gate]:
    return gates_worth_opening(gates_of(cut, courts, floor, run.checkpoint), courts, floor)


def _mostly_open(
    cut: CutStrips, stands: Stands, courts: Courts, floor: Floor, run: Run
) -> tuple[Stands, Courts]:
    """Takes out the stands in the gates, if many are cut off. None moves, so no way is shut."""
    if not stands or courts.entered(courts.of_stands).mean() >= _FAIR_SHARE:
        return stands, courts
    grid = cut.instance.grid
    across, along = grid.to_cells(stands.centers).T
    half = cut.instance.problem.stand.frontage / grid.cell / 2 - floor.play / 2
    kept = np.ones(len(stands), dtype=np.bool_)
    for _, (column, rows), first, end, _ in _gates(cut, courts, floor, run):
        in_strip = (column < across) & (across < column + rows * grid.depth)
        kept &= ~(in_strip & (first - half < along) & (along < end + half))
    left = stands.where(kept)
    return left, Courts.between(left, cut.instance, floor, run.checkpoint)


def _cut_off(courts: Courts) -> Ints:
    """For each stand that cannot be reached, its court. New stands without one do not count."""
    fronts = np.concatenate([courts.of_stands[courts.of_stands != NOWHERE], courts.of_locked])
    return fronts[~courts.entered(fronts)]


def _break_through(
    stands: Stands, courts: Courts, instance: Instance, floor: Floor, run: Run
) -> Stands:
    """The stands that can be reached, once those that plug a way which no gate fits are gone.

    That goes on while it could still gain stands, and in any case until the locked ones are free.
    """
    best: Stands | None = None
    patience = _PATIENCE
    while True:
        reached = courts.entered(courts.of_stands)
        if courts.entered(courts.of_locked).all():
            if best is None or reached.sum() > len(best):
                best, patience = stands.where(reached), _PATIENCE
            patience -= 1
            if not patience or reached.sum() + len(_cut_off(courts)) <= len(best) + 1:
                return best
        if not stands:
            return best or stands
        run.checkpoint()
        stands = stands.where(np.arange(len(stands)) != _plug(stands, courts, instance, floor, run))
        courts = Courts.between(stands, instance, floor, run.checkpoint)


def _plug(stands: Stands, courts: Courts, instance: Instance, floor: Floor, run: Run) -> int:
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
    centers = shapely.points(instance.grid.to_cells(stands.centers))
    # Distances to a court are slow, so stands are tried from the nearest until none can win.
    at_least = shapely.distance(centers, there.envelope)
    order, costs = np.argsort(at_least), np.full(len(stands), np.inf)
    for first in range(0, len(order), _PLUGS_AT_ONCE):
        if at_least[order[first]] > costs.min():
            break
        run.checkpoint()
        some = order[first : first + _PLUGS_AT_ONCE]
        costs[some] = 2 * shapely.distance(centers[some], here)
        costs[some] += shapely.distance(centers[some], there)
    return int(costs.argmin())
