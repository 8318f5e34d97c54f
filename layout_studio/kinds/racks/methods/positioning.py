"""Positions for a fixed assignment to racks, by the penalty method.

The penalty is minimised with the goal as a further term. If it vanishes, the layout is valid and
balanced in the plane, and is then spread out. Otherwise the goal's weight falls in stages to
nothing, which leaves a local optimum without overlap.
"""

import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.phi.descent import descend
from layout_studio.kinds.racks.methods.phi.model import Aim, Model, Piece, model_of, zone_pieces
from layout_studio.kinds.racks.methods.phi.penalty import scratch_for
from layout_studio.solving.run import Run, Stopped

SETTLED = 1e-20
SQUEEZE = 0.05


@dataclass(eq=False)
class State:
    """The racks and poses of all bodies in the kernels' units, as in `phi.penalty`."""

    racks: Ints
    point: Floats
    energy: float = math.inf

    def copy(self) -> Self:
        return type(self)(self.racks.copy(), self.point.copy(), self.energy)


def optimise(
    instance: Instance,
    racks: Ints,
    run: Run,
    rng: np.random.Generator,
    *,
    attempts: int = 1,
    contacts: Sequence[tuple[int, int]] = (),
) -> None:
    """Offer layouts with the items on these racks. `contacts` are first pulled together."""
    positioner, valid = Positioner(instance, run, contacts), False
    for _ in range(attempts):
        state = positioner.state(racks)
        positioner.scatter(state, rng)
        if len(contacts):
            positioner.relax(state, positioner.aim(state)._replace(spring=0.05))
        positioner.relax(state, positioner.aim(state))
        balanced = state.energy < SETTLED
        valid |= positioner.finish(state)
        if run.over or (valid and balanced):
            break


@lru_cache(maxsize=2)
def _prepared(instance: Instance) -> tuple[Model, list[Piece], float, threading.Lock]:
    unit, pieces = float(np.sqrt(np.mean(instance.reaches**2))), zone_pieces(instance)
    return model_of(instance, pieces, unit), pieces, unit, threading.Lock()


class Positioner:
    """One thread's means of moving states downhill and offering them."""

    def __init__(self, instance: Instance, run: Run, contacts: Sequence[tuple[int, int]] = ()):
        self.instance, self.run = instance, run
        self.model, self._pieces, self.unit, self._offering = _prepared(instance)
        self.scratch = scratch_for(self.model, np.array(contacts, np.int64).reshape(-1, 2))
        self.shrinks = instance.problem.goal == "smallest"
        shares = self.model.masses[instance.movable]
        self._stiffness = 1 / max(float(shares @ shares), 1e-8)  # As stiff as one contact.
        self._limited = instance.problem.limits_inertia
        self._slice = max(8, 150_000 // len(self.model.corners))

    def state(self, racks: Ints, poses: Floats | None = None) -> State:
        instance, count = self.instance, len(self.instance)
        point = np.zeros((count + len(self._pieces) + 1, 3))
        if poses is not None:
            point[:count] = poses
        for at, one in instance.locked.items():
            point[at] = *one.center[:2], math.radians(one.angle)
        for at, piece in enumerate(self._pieces, count):
            point[at, :2] = piece.center
        point[-1, 0] = math.sqrt(np.bincount(racks, instance.areas).max() / 2.5)
        point[:, :2] /= self.unit
        return State(np.array([*racks, *(piece.rack for piece in self._pieces)], np.int64), point)

    def scatter(self, state: State, rng: np.random.Generator) -> None:
        """Put the items that are not locked anywhere on their racks."""
        items = np.flatnonzero(self.instance.movable)
        state.point[items, :2] = self.spots(state, items, rng)
        state.point[items, 2] = rng.uniform(0, 2 * math.pi, len(items))

    def spots(self, state: State, items: Ints, rng: np.random.Generator) -> Floats:
        """A random centre for each item, about within the wall."""
        model, spots = self.model, rng.uniform(-1, 1, (len(items), 2))
        if self.instance.problem.container.type != "cuboid":
            spots *= (np.abs(spots).max(axis=1) / np.linalg.norm(spots, axis=1))[:, None]
        roundings = model.roundings[items, None]
        limits = model.limits[items, state.racks[items]]
        limits = state.point[-1, 0] - roundings if self.shrinks else limits
        inner = limits - (model.reaches[items, None] - roundings) / 2
        return spots * np.maximum(inner, 0.01)

    def aim(self, state: State, weight: float = 1.0) -> Aim:
        """All the rules, and the goal at this weight."""
        inertia = self._stiffness / len(self.instance) if self._limited else 0.0
        if not self.shrinks:
            return Aim(balance=weight * self._stiffness, inertia=inertia)
        tolerance = self.instance.problem.tolerance
        if tolerance is None:
            return Aim(squeeze=weight * SQUEEZE, inertia=inertia)
        level = math.sqrt(max(0.0, tolerance**2 - self.height_offset(state) ** 2))
        allowance = max(0.0, level / self.unit - 1e-9)
        return Aim(weight * SQUEEZE, self._stiffness, allowance, inertia)

    def height_offset(self, state: State) -> float:
        return abs(self.instance.height_offset(state.racks[: len(self.instance)]))

    def relax(self, state: State, aim: Aim, precision: float = 1e-4, limit: int = 2000) -> float:
        """Descend for about `limit` iterations at most, and return the penalty."""
        length = min(self._slice, limit)
        precision *= 0.03 if aim.squeeze else 1  # The radius makes up most of the penalty.
        for _ in range(limit // length):
            self.run.checkpoint()
            state.energy, rests = descend(
                self.model, aim, state.racks, state.point, self.scratch, length, precision
            )
            if rests:
                break
        return state.energy

    def finish(self, relaxed: State) -> bool:
        """Rid a relaxed state of overlap, and offer it. Returns whether it came out valid."""
        state, problem = relaxed.copy(), self.instance.problem
        balanced = not self.shrinks and state.energy < SETTLED
        if not balanced:
            for weight in (1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-7):
                self.relax(state, self.aim(state, weight), 1e-4 * weight)
            self.relax(state, self.aim(state, 0.0)._replace(room=1e-10))
        if state.energy > max(SETTLED, (problem.slack / self.unit / 4) ** 2):
            return False
        if not self._keeps_rules(state):
            return False
        if not self.run.improves(self._objective(state)):
            return True
        if balanced and self._offer(self._spread(state)):
            return True
        return self._offer(state) or not self.run.improves(self._objective(state) * (1 + 1e-9))

    def _keeps_rules(self, state: State) -> bool:
        problem, racks = self.instance.problem, state.racks[: len(self.instance)]
        most = problem.tolerance if self.shrinks else None
        if most is not None and self._offset(state) > most + 0.9 * problem.noise:
            return False
        return not problem.every_rack_used or len(np.unique(racks)) == len(problem.racks)

    def _spread(self, state: State) -> State:
        """Bisect for the most room around every object that keeps the balance."""
        low, high = 0.0, 1.0
        for _ in range(7):
            trial, room = state.copy(), (low + high) / 2
            try:
                energy = self.relax(trial, self.aim(state)._replace(room=room), 1e-2, 600)
            except Stopped:
                break
            if energy < SETTLED:
                state, low = trial, room
            else:
                high = room
        return state

    def _objective(self, state: State) -> float:
        if self.shrinks:
            return float(state.point[-1, 0]) * self.unit + self.instance.problem.wall_clearance
        return self._offset(state)

    def _offset(self, state: State) -> float:
        center = self.model.masses @ state.point[: len(self.instance), :2]
        offset = np.nan_to_num(center - self.model.target) * self.unit
        return math.hypot(*offset, self.height_offset(state))

    def _offer(self, state: State) -> bool:
        count = len(self.instance)
        poses = state.point[:count] * (self.unit, self.unit, 1)
        with self._offering:  # One at a time, or at a stop every thread would have its own judged.
            if not self.run.improves(self._objective(state)):
                return False
            placements = self.instance.placements(state.racks[:count], poses)
            # The penalty is too blunt to tell whether a moment is just within its limit.
            return self.run.offer(placements, tentative=self._limited)
