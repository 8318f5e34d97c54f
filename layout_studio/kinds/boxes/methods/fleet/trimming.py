"""Using a load although some of its pieces are no longer waiting."""

import numpy as np

from layout_studio.core.geometry import Bools, Ints
from layout_studio.kinds.boxes.methods.fleet.plan import Load, Plan
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


def add_trimmed(instance: Instance, plan: Plan, load: Load, times: int) -> None:
    """Add the load up to so many times, each time without the pieces that have run out."""
    while times and load.pieces and plan.spare[load.vehicle]:
        if whole := min(times, plan.repeats(load)):
            plan.add(load, whole)
            times -= whole
        else:
            load = _trimmed(instance, load, plan.waiting)


def _trimmed(instance: Instance, load: Load, counts: Ints) -> Load:
    """Keeps the lowest pieces. Under rules for stacking, a piece goes with its carrier."""
    problem = instance.problem
    up = problem.up_axis
    pieces = sorted(load.pieces, key=lambda piece: piece.corner[up or 0])
    careful = up is not None and (problem.support or problem.limits_stacking)
    left, kept, lost = counts.copy(), [], np.zeros(len(pieces), bool)
    for at, piece in enumerate(pieces):
        if left[piece.item] and not lost[at]:
            left[piece.item] -= 1
            kept.append(piece)
        elif careful:
            lost |= _over(instance, pieces, piece)
    return Load.of(load.vehicle, kept)


def _over(instance: Instance, pieces: list[Piece], under: Piece) -> Bools:
    """Which pieces share some of their base with that of `under`."""
    low = np.array([piece.corner for piece in pieces])
    high = low + [piece.size for piece in pieces]
    shared = np.minimum(high, np.add(under.corner, under.size)) - np.maximum(low, under.corner)
    return np.asarray((shared[:, instance.problem.base_axes] > instance.tolerance).all(axis=1))
