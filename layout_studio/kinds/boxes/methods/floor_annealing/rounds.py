"""Rounds of annealing and polishing, which grow longer since the time limit is unknown.

Each round melts the whole plant once, and then spends about as long on reheating the best layout:
all of it a little, and a few neighbouring units a lot.
"""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.boxes.methods.floor_annealing.annealing import (
    Schedule,
    anneal,
    prise_apart,
)
from layout_studio.kinds.boxes.methods.floor_annealing.polishing import polish
from layout_studio.kinds.boxes.methods.floor_annealing.site import CENTER, FLOOR, HALF
from layout_studio.kinds.boxes.methods.floor_annealing.survey import Survey
from layout_studio.kinds.boxes.methods.incumbent import Incumbent

FIRST_SWEEPS = 400
GROWTH = 1.8
REHEATS = 5
LOCAL_SWEEPS = 300
PRISINGS = 5  # Tries at parting units that do not fit in the order that annealing left them in.
MOST_FIRMNESS = 100.0
HOPELESS = 3  # Rounds in a row without a valid layout, after which another algorithm takes over.

Attempt = Generator[None, None, bool]  # It returns whether it ended in a valid layout.


class Rounds:
    def __init__(self, survey: Survey, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self.survey, self.site, self.incumbent, self.rng = survey, survey.site, incumbent, rng
        self.everyone = np.arange(survey.blank.shape[1]) < survey.units
        self.best, self.cost = survey.state_of(incumbent.pieces), np.inf
        self.firmness = 1.0

    def run(self) -> Iterator[None]:
        """The start comes first, so that a fresh layout replaces it only if it is cheaper."""
        yield from self._settle(self.best.copy())
        yield from self._reheat(self.everyone, 0.1, FIRST_SWEEPS // 2)
        sweeps, failures = FIRST_SWEEPS, 0
        while failures < HOPELESS:
            failures = 0 if (yield from self._round(sweeps)) else failures + 1
            sweeps = int(sweeps * GROWTH)

    def _round(self, sweeps: int) -> Attempt:
        valid = yield from self._reheat(self.everyone, 1.0, sweeps)
        for _ in range(REHEATS):
            heat = self.rng.uniform(0.15, 0.45)
            valid |= yield from self._reheat(self.everyone, heat, sweeps // REHEATS)
        for _ in range(sweeps // LOCAL_SWEEPS):
            heat = self.rng.uniform(0.2, 0.7)
            valid |= yield from self._reheat(self._neighbourhood(), heat, LOCAL_SWEEPS)
        return valid

    def _neighbourhood(self) -> Bools:
        state = self.best[:, : self.site.units]
        middle = state[:, self.rng.integers(self.site.units), None]
        distances = self.rng.uniform(0.5, 1, 2) @ (state - middle)[CENTER:HALF] ** 2
        nearest = np.lexsort((distances, state[FLOOR] != middle[FLOOR]))
        loose = np.zeros_like(self.everyone)
        loose[nearest[: self.rng.integers(6, 20)]] = True
        return loose

    def _reheat(self, loose: Bools, heat: float, sweeps: int) -> Attempt:
        """Where units jam, as on a tight floor, they are made firmer for the next time."""
        self._catch_up()
        state = self.best.copy()
        yield from anneal(self.site, state, loose, Schedule(heat, sweeps, self.firmness), self.rng)
        for _ in range(PRISINGS):
            if (yield from self._settle(state)):
                self.firmness = max(1.0, self.firmness / 1.2)
                return True
            yield from prise_apart(self.site, state, self.everyone, self.rng)
        self.firmness = min(MOST_FIRMNESS, 2 * self.firmness)
        return False

    def _catch_up(self) -> None:
        """Take over what another thread or algorithm has found."""
        if self.incumbent.cost < self.cost and (pieces := self.incumbent.pieces):
            state = self.survey.state_of(pieces)
            cost = self.survey.cost(state)
            # The record's pieces lag behind its cost until they are offered.
            if np.isclose(cost, self.incumbent.cost):
                self.best, self.cost = state, self.incumbent.cost

    def _settle(self, state: Floats) -> Attempt:
        polished = yield from polish(self.site, state, self.survey.instance.tolerance)
        if polished is not None and (cost := self.survey.cost(polished)) <= self.cost:
            self.best, self.cost = polished, cost
            self.incumbent.note(cost, partial(self.survey.pieces, polished))
        yield
        return polished is not None
