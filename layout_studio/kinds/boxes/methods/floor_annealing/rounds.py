"""Rounds of annealing and polishing, which grow longer since the time limit is unknown.

Each round cools the whole plant from hot, then spends about as long on reheating the best layout:
all of it a little, and a few neighbouring units a lot.
"""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.boxes.methods.floor_annealing import tuning
from layout_studio.kinds.boxes.methods.floor_annealing.annealing import anneal, separate
from layout_studio.kinds.boxes.methods.floor_annealing.instance import FloorInstance
from layout_studio.kinds.boxes.methods.floor_annealing.model import CENTER, FLOOR, HALF
from layout_studio.kinds.boxes.methods.floor_annealing.polishing import polish
from layout_studio.kinds.boxes.methods.incumbent import Incumbent

Attempt = Generator[None, None, bool]  # It returns whether it ended in a valid layout.


class Rounds:
    def __init__(
        self, instance: FloorInstance, incumbent: Incumbent, rng: np.random.Generator
    ) -> None:
        self.instance, self.incumbent, self.rng = instance, incumbent, rng
        self.model = instance.model
        self.everyone = np.arange(instance.blank.shape[1]) < instance.units
        self.best, self.cost = instance.state_of(incumbent.pieces), np.inf
        self.penalty_factor = 1.0

    def run(self) -> Iterator[None]:
        """The start comes first, so that a fresh layout replaces it only if it is cheaper."""
        yield from self._polish(self.best.copy())
        yield from self._reheat(self.everyone, 0.1, tuning.FIRST_SWEEPS // 2)
        sweeps, failures = tuning.FIRST_SWEEPS, 0
        while failures < tuning.MOST_FAILED_ROUNDS:
            failures = 0 if (yield from self._round(sweeps)) else failures + 1
            sweeps = int(sweeps * tuning.GROWTH)

    def _round(self, sweeps: int) -> Attempt:
        valid = yield from self._reheat(self.everyone, 1.0, sweeps)
        for _ in range(tuning.REHEATS):
            level = self.rng.uniform(*tuning.REHEAT_LEVELS)
            valid |= yield from self._reheat(self.everyone, level, sweeps // tuning.REHEATS)
        for _ in range(sweeps // tuning.LOCAL_SWEEPS):
            level = self.rng.uniform(*tuning.LOCAL_LEVELS)
            valid |= yield from self._reheat(self._neighbourhood(), level, tuning.LOCAL_SWEEPS)
        return valid

    def _neighbourhood(self) -> Bools:
        state = self.best[:, : self.model.units]
        middle = state[:, self.rng.integers(self.model.units), None]
        distances = self.rng.uniform(0.5, 1, 2) @ (state - middle)[CENTER:HALF] ** 2
        nearest = np.lexsort((distances, state[FLOOR] != middle[FLOOR]))
        movable = np.zeros_like(self.everyone)
        movable[nearest[: self.rng.integers(*tuning.LOCAL_UNITS)]] = True
        return movable

    def _reheat(self, movable: Bools, level: float, sweeps: int) -> Attempt:
        """Where units jam, as on a tight floor, the penalties are higher the next time."""
        self._catch_up()
        state = self.best.copy()
        yield from anneal(self.model, state, movable, level, sweeps, self.penalty_factor, self.rng)
        for _ in range(tuning.SEPARATIONS):
            if (yield from self._polish(state)):
                self.penalty_factor = max(1.0, self.penalty_factor / 1.2)
                return True
            yield from separate(self.model, state, self.everyone, self.rng)
        self.penalty_factor = min(tuning.MOST_PENALTY_FACTOR, 2 * self.penalty_factor)
        return False

    def _catch_up(self) -> None:
        """Take over what another thread or algorithm has found."""
        if self.incumbent.cost < self.cost and (pieces := self.incumbent.pieces):
            state = self.instance.state_of(pieces)
            cost = self.instance.cost(state)
            # The incumbent's pieces lag behind its cost until they are offered.
            if np.isclose(cost, self.incumbent.cost):
                self.best, self.cost = state, self.incumbent.cost

    def _polish(self, state: Floats) -> Attempt:
        polished = yield from polish(self.model, state, self.instance.original.tolerance)
        if polished is not None and (cost := self.instance.cost(polished)) <= self.cost:
            self.best, self.cost = polished, cost
            self.incumbent.note(cost, partial(self.instance.pieces, polished))
        yield
        return polished is not None
