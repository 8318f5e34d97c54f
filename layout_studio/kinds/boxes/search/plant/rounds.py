"""Rounds of annealing and polishing, which grow longer since the time limit is unknown.

Each round melts the whole plant once, and then spends about as long on reheating the best layout:
all of it a little, or a few neighbouring units a lot.
"""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from layout_studio.core.geometry import Bools, Floats
from layout_studio.kinds.boxes.search.plant.annealing import anneal, prise_apart
from layout_studio.kinds.boxes.search.plant.polishing import polish
from layout_studio.kinds.boxes.search.plant.site import CENTER, FLOOR, HALF
from layout_studio.kinds.boxes.search.plant.survey import Survey
from layout_studio.kinds.boxes.search.record import Record

FIRST_SWEEPS = 400
GROWTH = 2.0
REHEATS = 6
SHORT=6
HEATS=(.25,.7)
LOCAL=0
COUNTS=(5,20)
LSW=300
LHEATS=(.3,.8)
PRISINGS = 6  # Tries at parting units that do not fit in the order that annealing left them in.


class Rounds:
    def __init__(self, survey: Survey, record: Record, dice: np.random.Generator) -> None:
        self.survey, self.site, self.record, self.dice = survey, survey.site, record, dice
        self.everyone = np.arange(survey.blank.shape[1]) < survey.units
        self.best, self.cost = survey.state_of(record.pieces), np.inf

    def run(self) -> Iterator[None]:
        """The start comes first, so that a fresh layout replaces it only if it is cheaper."""
        yield from self._settle(self.best.copy(), self.everyone)
        sweeps = FIRST_SWEEPS
        yield from self._reheat(self.everyone, 0.2, sweeps // 2)
        while True:
            yield from self._reheat(self.everyone, 1.0, sweeps)
            for _ in range(REHEATS):
                self._catch_up()
                heat = self.dice.uniform(*HEATS)
                yield from self._reheat(self.everyone, heat, sweeps // SHORT)
            work = LOCAL * sweeps * self.site.units
            while work > 0:
                self._catch_up()
                count = self.dice.integers(*COUNTS)
                yield from self._reheat(self._neighbourhood(count), self.dice.uniform(*LHEATS), LSW)
                work -= count * LSW + 20 * self.site.units
            sweeps = int(sweeps * GROWTH)

    def _catch_up(self) -> None:
        """Take over what another thread or algorithm has found."""
        if self.record.cost < self.cost - 1e-9 * abs(self.record.cost):
            self.best = self.survey.state_of(self.record.pieces)
            self.cost = self.survey.cost(self.best)

    def _neighbourhood(self, count: int) -> Bools:
        state, units = self.best[:, : self.site.units], self.site.units
        middle = state[:, self.dice.integers(units), None]
        distances = self.dice.uniform(0.5, 1, 2) @ (state - middle)[CENTER:HALF] ** 2
        loose = np.zeros_like(self.everyone)
        loose[np.lexsort((distances, state[FLOOR] != middle[FLOOR]))[:count]] = True
        return loose

    def _reheat(self, loose: Bools, heat: float, sweeps: int) -> Iterator[None]:
        state = self.best.copy()
        yield from anneal(self.site, state, loose, heat, sweeps, self.dice)
        for _ in range(PRISINGS):
            if (yield from self._settle(state, loose)):
                return
            yield from prise_apart(self.site, state, self.everyone, self.dice)

    def _settle(self, state: Floats, loose: Bools) -> Generator[None, None, bool]:
        """Polish and note the state. Returns whether that made it valid."""
        polished = yield from polish(self.site, state, self.survey.instance.tolerance)
        if polished is not None and (cost := self.survey.cost(polished)) <= self.cost:
            self.best, self.cost = polished, cost
            self.record.note(cost, partial(self.survey.pieces, polished))
        yield
        return polished is not None
