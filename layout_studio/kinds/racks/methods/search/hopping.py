"""One thread's basin hopping.

A round starts from some layout, hops while that lowers the penalty, and offers what it reaches.
Where the target has a height, a round first changes racks to come nearer to it than the last
valid layout did, and then only hops that keep this gain are tried. A few objects are also dealt
to the racks at random between rounds.
"""

import math

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.racks.methods.assignment import Loader
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.positioning import SETTLED, SQUEEZE, Positioner, State
from layout_studio.kinds.racks.methods.search.moves import Mover
from layout_studio.solving.run import Run, Stopped

EASY_FILL = 0.6
LEAST_PATIENCE = 20
MOST_PATIENCE = 600
FEW_ITEMS = 10
DEALS_PER_ROUND = 80
RESCUES = 25
MOST_RELOCATED = 500  # Each looks at all others on its rack, so more are just scattered.


class Walker:
    def __init__(self, instance: Instance, run: Run, number: int):
        self.instance, self.run = instance, run
        self.rng = run.rng(number)
        self.positioner = Positioner(instance, run)
        self.loader = Loader(instance, run, self.rng)
        self.mover = Mover(self.positioner, self.rng)
        problem = instance.problem
        self._height_counts = problem.target[2] is not None and (
            problem.goal == "balance" or problem.tolerance is not None
        )
        self._steps_left = run.options.steps or math.inf
        self._valid: State | None = None
        # Until it has a layout of its own, it goes for an easy one, whatever the run holds.
        self._succeeded = False
        # A target out of reach presses objects into each other, and so misleads at full weight.
        self._weights = (1, 1, 0.1) if self.positioner.shrinks else (1, 0.1, 0.01)

    def search(self) -> None:
        self.run.checkpoint()
        state, patience = self._first(), LEAST_PATIENCE
        while True:
            self._round(state, patience)
            if len(self.instance) <= FEW_ITEMS and not self.positioner.shrinks:
                self._deal_at_random()
            if self._height_counts and self._valid and self.rng.random() < 0.85:
                state = self._tuned(self._valid)
                patience = min(patience + 1, MOST_PATIENCE // 4)
            else:
                state = self._fresh()
                patience = min(2 * patience, MOST_PATIENCE // (4 if self._height_counts else 1))

    def _first(self) -> State:
        """The given layout, with the objects that it lacks put into gaps."""
        start = self.run.options.start
        if not start or not start.placements:
            return self._fresh()
        given, poses = self.instance.read(start.placements)
        state = self.positioner.state(self.loader.completed(given), poses)
        lacking = np.flatnonzero(given != self._racks(state))
        if len(lacking) > MOST_RELOCATED:
            state.point[lacking, :2] = self.positioner.spots(state, lacking, self.rng)
        else:
            for item in lacking.tolist():
                self.mover.relocate(state, item)
        free = np.flatnonzero(self.instance.movable)
        state.point[free] += self.rng.normal(0, 1e-6, (len(free), 3))  # Parts stacked objects.
        return state

    def _fresh(self) -> State:
        racks = self.loader.completed(np.full(len(self.instance), -1))
        if self._height_counts:
            easy = not self._succeeded and self.rng.random() < 0.7
            fill = self.rng.uniform(0.3, EASY_FILL) if easy else self.rng.uniform(EASY_FILL, 0.9)
            racks = self.loader.levelled(racks, fill, 100)
        return self._scattered(racks)

    def _deal_at_random(self) -> None:
        """The best sharing of a few may be neither even nor the nearest to the target's height."""
        for _ in range(DEALS_PER_ROUND):
            self._round(self._scattered(self.loader.at_random()), patience=0)

    def _scattered(self, racks: Ints) -> State:
        state = self.positioner.state(racks)
        self.positioner.scatter(state, self.rng)
        if self.positioner.shrinks:
            self.positioner.relax(state, self.positioner.aim(state, 20), 1e-2)
        return state

    def _tuned(self, valid: State) -> State:
        """A valid state with a few changes of rack towards the target's height."""
        racks = self._racks(valid)
        for _ in range(self.rng.integers(3)):
            shaken = self._racks(self.mover.hop(valid, np.zeros(len(racks))))
            racks = shaken if self.loader.permits(shaken) else racks
        fill = max(EASY_FILL, self.loader.fills(racks).max() + self.rng.exponential(0.02))
        racks = self.loader.levelled(racks, fill, int(self.rng.integers(1, 12)))
        state, moved = valid.copy(), np.flatnonzero(racks != self._racks(valid))
        state.racks[: len(racks)] = racks
        for item in moved.tolist():
            self.mover.relocate(state, item)
        return state

    def _round(self, state: State, patience: int) -> None:
        self._count_step()
        if self._succeeded and not self.run.improves(self._least_objective(state)):
            return
        weight = float(self.rng.choice(self._weights)) if self._succeeded else 1.0
        cost, failures = self._relax(state, weight), 0
        strains = self.positioner.scratch.strains.copy()
        if not self._succeeded and state.energy >= SETTLED:
            self._finish(state)
            if not self._succeeded and (self.instance.locked or self.instance.problem.zones):
                self._rescue(state.copy())
        while cost >= SETTLED and failures < patience and self._steps_left > 0:
            self._count_step()
            failures += 1
            trial = self.mover.hop(state, strains)
            if self._worth_trying(trial, state) and (new := self._relax(trial, weight)) < cost:
                failures *= new > cost * (1 - (1e-5 if self.positioner.shrinks else 1e-2))
                state, cost, strains = trial, new, self.positioner.scratch.strains.copy()
                if not failures and self._promises_smaller(state, weight):
                    self._finish(state)
        self._finish(state)

    def _rescue(self, state: State) -> None:
        """For a first layout, free the objects that are wedged among fixed things, many at once."""
        positioner = self.positioner
        for _ in range(RESCUES):
            self.run.checkpoint()
            state.point[-1, 0] *= 1.02  # The radius, where that is free.
            if positioner.relax(state, positioner.aim(state, 0.0), 1e-2, 200) < 1e-6:
                self._finish(state)
                return
            strains = positioner.scratch.strains[: len(self.instance)] * self.instance.movable
            for item in np.flatnonzero(strains > strains.max() / 20).tolist():
                self.mover.relocate(state, item)

    def _relax(self, state: State, weight: float) -> float:
        """The penalty, with that for a height beyond the tolerance."""
        positioner, problem = self.positioner, self.instance.problem
        energy = positioner.relax(state, positioner.aim(state, weight), 3e-3)
        if not (positioner.shrinks and self._height_counts):
            return energy
        excess = positioner.height_offset(state) - (problem.tolerance or 0) - problem.noise
        return energy + (excess > 0) * (1 + excess / positioner.unit)

    def _worth_trying(self, trial: State, state: State) -> bool:
        if np.array_equal(trial.racks, state.racks):
            return True
        permitted = self.loader.permits(self._racks(trial))
        return permitted and (
            not self._succeeded or self.run.improves(self._least_objective(trial))
        )

    def _least_objective(self, state: State) -> float:
        return 0.0 if self.positioner.shrinks else self.positioner.height_offset(state)

    def _promises_smaller(self, state: State, weight: float) -> bool:
        """The penalty per unit of squeeze is a little below the radius without overlap."""
        radius = state.energy / (weight * SQUEEZE) * self.positioner.unit
        margin = self.instance.problem.wall_clearance
        return self.positioner.shrinks and self.run.improves(radius * 1.002 + margin)

    def _finish(self, state: State) -> None:
        valid = self.positioner.finish(state)
        self._succeeded |= valid
        if valid and self._height_counts:
            offset, last = self.positioner.height_offset, self._valid
            if last is None or offset(state) <= offset(last) or self.positioner.shrinks:
                self._valid = state

    def _racks(self, state: State) -> Ints:
        return state.racks[: len(self.instance)]

    def _count_step(self) -> None:
        if self._steps_left <= 0:
            raise Stopped
        self.run.checkpoint()
        self._steps_left -= 1
