"""The hops: swap two objects, turn one, or move one to a gap on its own rack or another."""

import math

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.racks.methods.phi.model import ANGLE
from layout_studio.kinds.racks.methods.phi.positioner import Positioner, State
from layout_studio.kinds.racks.methods.search import tuning


class Mover:
    def __init__(self, positioner: Positioner, rng: np.random.Generator):
        self.positioner, self.rng = positioner, rng
        self.instance = instance = positioner.instance
        self._free = np.flatnonzero(instance.movable)
        self._by_size = self._free[np.argsort(instance.areas[self._free])]
        self._ranks = dict(zip(self._by_size.tolist(), range(len(self._free)), strict=True))

    def hop(self, state: State, overlaps: Floats) -> State:
        """A neighbour of the state. Objects that overlap most are the likeliest to move."""
        trial, item, draw = state.copy(), self._pick(overlaps), self.rng.random()
        if draw < tuning.SWAP and len(self._free) > 1:
            self._swap(trial, item)
        elif draw < tuning.TURN and not self.positioner.model.bodies.roundings[item]:
            trial.poses[item, ANGLE] += math.pi / 2 * self.rng.integers(1, 4)
        elif draw < tuning.MOVE:
            if self.rng.random() < 0.5:
                trial.racks[item] = self.rng.choice(np.flatnonzero(self.instance.allowed[item]))
            self.relocate(trial, item)
        else:
            trial.poses[self._free] += self.rng.normal(0, tuning.SHAKE, (len(self._free), 3))
        return trial

    def relocate(self, state: State, item: int) -> None:
        """To the roomiest of some random spots on its rack."""
        positioner, bodies = self.positioner, self.positioner.model.bodies
        positioner.run.checkpoint()
        spots = positioner.spots(state, np.full(tuning.SPOTS_TRIED, item), self.rng)
        others = np.flatnonzero(state.racks == state.racks[item])
        others = others[others != item]
        distances = np.linalg.norm(spots[:, None] - state.poses[others, :2], axis=2)
        sizes = 0.7 * bodies.reaches[others] + 0.3 * bodies.roundings[others]
        gaps = (distances - sizes).min(axis=1, initial=np.inf)
        state.poses[item] = *spots[gaps.argmax()], self.rng.uniform(0, 2 * math.pi)

    def _pick(self, overlaps: Floats) -> int:
        weights = np.sqrt(overlaps[self._free])
        totals = np.cumsum(weights + weights.mean() / 2 + 1e-30)
        return int(self._free[np.searchsorted(totals, self.rng.random() * totals[-1])])

    def _swap(self, state: State, item: int) -> None:
        """Mostly with one of similar size, which disturbs the rest least."""
        count = len(self._free)
        span = count if self.rng.random() < tuning.ANY_SWAP_SHARE else min(count, tuning.SWAP_SPAN)
        step = int(self.rng.integers(1, span)) * (1 if self.rng.random() < 0.5 else -1)
        rank = self._ranks[item] + step
        other = self._by_size[(rank if 0 <= rank < count else rank - 2 * step) % count]
        state.racks[[item, other]] = state.racks[[other, item]]
        state.poses[[item, other]] = state.poses[[other, item]]
        state.poses[[item, other], ANGLE] += math.pi / 2 * self.rng.integers(2, size=2)
