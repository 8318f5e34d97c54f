"""Loads, and plans that are made of them."""

from dataclasses import dataclass

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.instance import Piece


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
class Plan:
    """Some loads, with the pieces that still wait and the copies of vehicles that are spare."""

    loads: list[Load]
    waiting: Ints
    spare: Ints

    def copy(self) -> "Plan":
        return Plan(self.loads.copy(), self.waiting.copy(), self.spare.copy())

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
