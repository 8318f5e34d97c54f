"""Loads, and solutions that are made of them."""

from dataclasses import dataclass

import numpy as np

from layout_studio.core.geometry import Bools, Floats, Ints
from layout_studio.kinds.boxes.methods.instance import Instance, Piece


@dataclass(frozen=True, eq=False)
class Load:
    """What one vehicle holds. Its pieces are `counts` of each of the `sorts`."""

    vehicle: int
    pieces: list[Piece]
    sorts: Ints
    counts: Ints

    @classmethod
    def of(cls, vehicle: int, pieces: list[Piece]) -> "Load":
        sorts = np.array([piece.item for piece in pieces], np.int64)
        return cls(vehicle, pieces, *np.unique(sorts, return_counts=True))

    def worth(self, values: Floats) -> float:
        return float(values[self.sorts] @ self.counts)


@dataclass
class Solution:
    """Some loads, with the pieces that still wait and the copies of vehicles that are spare."""

    loads: list[Load]
    waiting: Ints
    spare: Ints

    def copy(self) -> "Solution":
        return Solution(self.loads.copy(), self.waiting.copy(), self.spare.copy())

    def repeats(self, load: Load) -> int:
        """How often the load can be added."""
        return int(min((self.waiting[load.sorts] // load.counts).min(), self.spare[load.vehicle]))

    def add(self, load: Load, times: int = 1) -> None:
        self.loads += [load] * times
        self.waiting[load.sorts] -= times * load.counts
        self.spare[load.vehicle] -= times

    def take(self, position: int) -> Load:
        load = self.loads.pop(position)
        self.waiting[load.sorts] += load.counts
        self.spare[load.vehicle] += 1
        return load


def add_trimmed(instance: Instance, solution: Solution, load: Load, times: int) -> None:
    """Add the load up to so many times, each time without the pieces that have run out."""
    while times and load.pieces and solution.spare[load.vehicle]:
        if whole := min(times, solution.repeats(load)):
            solution.add(load, whole)
            times -= whole
        else:
            load = _trimmed(instance, load, solution.waiting)


def _trimmed(instance: Instance, load: Load, counts: Ints) -> Load:
    """Keeps the lowest pieces. Under rules for stacking, those on a dropped one go too."""
    problem = instance.problem
    up = problem.up_axis
    pieces = sorted(load.pieces, key=lambda piece: piece.corner[up or 0])
    stacked = up is not None and (problem.support or problem.limits_stacking)
    left, kept, lost = counts.copy(), [], np.zeros(len(pieces), bool)
    for at, piece in enumerate(pieces):
        if left[piece.item] and not lost[at]:
            left[piece.item] -= 1
            kept.append(piece)
        elif stacked:
            lost |= _over(instance, pieces, piece)
    return Load.of(load.vehicle, kept)


def _over(instance: Instance, pieces: list[Piece], under: Piece) -> Bools:
    """Which pieces share some of their base with that of `under`."""
    low = np.array([piece.corner for piece in pieces])
    high = low + [piece.size for piece in pieces]
    shared = np.minimum(high, np.add(under.corner, under.size)) - np.maximum(low, under.corner)
    return np.asarray((shared[:, instance.problem.base_axes] > instance.tolerance).all(axis=1))
