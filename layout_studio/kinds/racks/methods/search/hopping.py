"""One thread's basin hopping.

A round starts from some layout, hops while that lowers the penalty, and offers what it reaches.
Where the target has a height, a round first changes racks to come nearer to it than the last
valid layout did, and then only hops that keep this gain are tried. A few objects are also put
on random racks between rounds.
"""

import math

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.kinds.racks.methods.assignment import Assigner
from layout_studio.kinds.racks.methods.phi.model import RADIUS
from layout_studio.kinds.racks.methods.phi.positioner import (
    RADIUS_WEIGHT,
    SETTLED,
    Positioner,
    State,
)
from layout_studio.kinds.racks.methods.search import tuning
from layout_studio.kinds.racks.methods.search.moves import Mover
from layout_studio.solving.run import Stopped


class Walker:
    def __init__(self, positioner: Positioner, rng: np.random.Generator):
        self.positioner, self.rng = positioner, rng
        self.instance, self.run, self._racks = positioner.instance, positioner.run, positioner.racks
        self.assigner, self.mover = Assigner(self.instance, self.run, rng), Mover(positioner, rng)
        problem = self.problem = self.instance.problem
        self._height_counts = problem.target[2] is not None and (
            problem.goal == "balance" or problem.tolerance is not None
        )
        self._steps_left = self.run.options.steps or math.inf
        self._valid: State | None = None  # The one to start from, where the height counts.
        self._succeeded = False  # Until it has a valid layout of its own, it aims for an easy one.

    def search(self) -> None:
        self.run.checkpoint()
        state, patience = self._first(), tuning.LEAST_PATIENCE
        most = tuning.MOST_TUNING_PATIENCE if self._height_counts else tuning.MOST_PATIENCE
        while True:
            self._round(state, patience)
            # The best racks for a few may be neither evenly filled nor nearest the target's height.
            if len(self.instance) <= tuning.FEW_ITEMS and not self.positioner.shrinks:
                for _ in range(tuning.RANDOM_STARTS):
                    self._round(self._scattered(self.assigner.at_random()), patience=0)
            if self._valid and self.rng.random() < tuning.TUNING_SHARE:
                state, patience = self._tuned(self._valid), min(patience + 1, most)
            else:
                state, patience = self._fresh(), min(2 * patience, most)

    def _first(self) -> State:
        """The given layout, with the objects that it lacks put into gaps."""
        start = self.run.options.start
        if not start or not start.placements:
            return self._fresh()
        given, poses = self.instance.read(start.placements)
        state = self.positioner.state(self.assigner.completed(given), poses)
        lacking = np.flatnonzero(given != self._racks(state))
        if len(lacking) > tuning.MOST_RELOCATED:
            state.poses[lacking, :2] = self.positioner.spots(state, lacking, self.rng)
        else:
            for item in lacking.tolist():
                self.mover.relocate(state, item)
        free = np.flatnonzero(self.instance.movable)
        state.poses[free] += self.rng.normal(0, 1e-6, (len(free), 3))  # Parts stacked objects.
        return state

    def _fresh(self) -> State:
        racks = self.assigner.evenly()
        if self._height_counts:
            easy = not self._succeeded and self.rng.random() < tuning.EASY_SHARE
            fill = self.rng.uniform(*tuning.EASY_FILLS if easy else tuning.HARD_FILLS)
            racks = self.assigner.nearer_in_height(racks, fill)
        return self._scattered(racks)

    def _scattered(self, racks: Ints) -> State:
        state = self.positioner.scattered(racks, self.rng)
        if self.positioner.shrinks:  # A heavy weight on the radius first gathers the objects.
            self.positioner.relax(state, self.positioner.weights(state, 20), 1e-2)
        return state

    def _tuned(self, valid: State) -> State:
        """A valid state with a few changes of rack towards the target's height."""
        racks = self._racks(valid)
        for _ in range(self.rng.integers(3)):
            shaken = self._racks(self.mover.hop(valid, np.zeros(len(racks))))
            racks = shaken if self.instance.permits(shaken) else racks
        fill = max(
            tuning.HARD_FILLS[0], self.assigner.fills(racks).max() + self.rng.exponential(0.02)
        )
        racks = self.assigner.nearer_in_height(racks, fill, int(self.rng.integers(1, 12)))
        state, moved = valid.copy(), np.flatnonzero(racks != self._racks(valid))
        state.racks[: len(racks)] = racks
        for item in moved.tolist():
            self.mover.relocate(state, item)
        return state

    def _round(self, state: State, patience: int) -> None:
        self._count_step()
        if self._succeeded and not self.run.improves(self._least_objective(state)):
            return
        weight = (
            float(self.rng.choice(tuning.GOAL_WEIGHTS[self.problem.goal]))
            if self._succeeded
            else 1.0
        )
        cost, failures = self._relax(state, weight), 0
        overlaps = self.positioner.scratch.overlaps.copy()
        if not self._succeeded and state.penalty >= SETTLED:
            self._finish(state)
            if not self._succeeded and (self.instance.locked or self.problem.zones):
                self._rescue(state.copy())
        while cost >= SETTLED and failures < patience and self._steps_left > 0:
            self._count_step()
            failures += 1
            trial = self.mover.hop(state, overlaps)
            if self._worth_trying(trial, state) and (new := self._relax(trial, weight)) < cost:
                if new <= cost * (1 - tuning.PROGRESS[self.problem.goal]):
                    failures = 0
                state, cost, overlaps = trial, new, self.positioner.scratch.overlaps.copy()
                if not failures and self._promises_smaller(state, weight):
                    self._finish(state)
        self._finish(state)

    def _rescue(self, state: State) -> None:
        """For a first layout, free the objects that are wedged among fixed things, many at once."""
        positioner = self.positioner
        for _ in range(tuning.RESCUES):
            self.run.checkpoint()
            state.poses[RADIUS] *= tuning.RESCUE_GROWTH
            if positioner.relax(state, positioner.weights(state, 0.0), 1e-2, 200) < 1e-6:
                self._finish(state)
                return
            overlaps = positioner.scratch.overlaps[: len(self.instance)] * self.instance.movable
            for item in np.flatnonzero(overlaps > overlaps.max() / 20).tolist():
                self.mover.relocate(state, item)

    def _relax(self, state: State, weight: float) -> float:
        """Descend, and return the penalty plus one for a height beyond the tolerance."""
        positioner, problem = self.positioner, self.problem
        penalty = positioner.relax(state, positioner.weights(state, weight), tuning.HOP_PRECISION)
        if not (positioner.shrinks and self._height_counts):
            return penalty
        excess = positioner.height_offset(state) - (problem.tolerance or 0) - problem.noise
        return penalty + (excess > 0) * (1 + excess / positioner.unit)

    def _worth_trying(self, trial: State, state: State) -> bool:
        if np.array_equal(trial.racks, state.racks):
            return True
        permitted = self.instance.permits(self._racks(trial))
        return permitted and (
            not self._succeeded or self.run.improves(self._least_objective(trial))
        )

    def _least_objective(self, state: State) -> float:
        return 0.0 if self.positioner.shrinks else self.positioner.height_offset(state)

    def _promises_smaller(self, state: State, weight: float) -> bool:
        """The penalty over the radius's weight is a little below the radius without overlap."""
        radius = state.penalty / (weight * RADIUS_WEIGHT) * self.positioner.unit
        radius = 1.002 * radius + self.problem.wall_clearance
        return self.positioner.shrinks and self.run.improves(radius)

    def _finish(self, state: State) -> None:
        valid = self.positioner.finish(state)
        self._succeeded |= valid
        if valid and self._height_counts:
            offset, last = self.positioner.height_offset, self._valid
            if last is None or offset(state) <= offset(last) or self.positioner.shrinks:
                self._valid = state

    def _count_step(self) -> None:
        if self._steps_left <= 0:
            raise Stopped
        self.run.checkpoint()
        self._steps_left -= 1
