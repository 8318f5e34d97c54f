"""From a rough state to a valid layout.

The penalty is minimised with the goal as a further term. If it vanishes, the layout is valid and
balanced in the plane, and is then spread out. Otherwise the goal's weight falls in stages to
nothing, which leaves a local optimum without overlap.
"""

import copy
import math
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.algorithms.lbfgs import CONVERGED, Stop, workspace
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.phi.model import ANGLE, RADIUS, Weights, model_of, pieces_of
from layout_studio.kinds.racks.methods.phi.penalty import Scratch, descend
from layout_studio.solving.run import Run, Stopped

# The tuning numbers. Lengths are in units of a typical object.
ZERO = 1e-24  # A penalty that is only rounding, and ends a descent.
SETTLED = 1e-20  # A penalty below which a state counts as valid.
RADIUS_WEIGHT = 0.05  # The cost of a unit of radius, at the goal's full weight.
FADING_WEIGHTS = 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-7  # Of the goal, while the overlap is removed.
SPRING = 0.05  # The stiffness that pulls objects into a wanted contact.
FIRST_FILL = 0.8  # Of the fullest rack, in the circle that the goal "smallest" starts with.
SPREADING_TRIALS = 7  # Bisections for the room around the objects, which is up to 1.
MEMORY = 7  # Moves that L-BFGS remembers.
WINDOW = 8  # Iterations between two looks at its progress.
PRECISION = 1e-4  # A window that gains less than this share of the penalty ends a descent.
RADIUS_PRECISION = 0.03  # Times this where the radius is a term, being most of the penalty.
SLICE = 150_000  # Corners times iterations, between two looks at the stop.


@dataclass(eq=False)
class State:
    """The racks and poses of all bodies, in the kernels' units. The last pose holds the RADIUS."""

    racks: Ints
    poses: Floats
    penalty: float = math.inf

    def copy(self) -> Self:
        return type(self)(self.racks.copy(), self.poses.copy(), self.penalty)


class Positioner:
    """Moves states downhill and offers them. Each further thread needs a `clone`."""

    def __init__(self, instance: Instance, run: Run):
        self.instance, self.run = instance, run
        self.unit = float(np.sqrt(np.mean(instance.reaches**2)))
        self._pieces = [piece for zone in instance.problem.zones for piece in pieces_of(zone)]
        self.model = model_of(instance, self._pieces, self.unit)
        self.shrinks = instance.problem.goal == "smallest"
        self._limited = instance.problem.limits_inertia
        self._offering = threading.Lock()
        self._allocate()

    def clone(self) -> Self:
        clone = copy.copy(self)
        clone._allocate()
        return clone

    def _allocate(self) -> None:
        corners, count = self.model.bodies.corners.copy(), len(self.model.bodies.reaches)
        no_contacts, gradient = np.zeros((0, 2), np.int64), np.zeros((count + 1, 3))
        self.scratch = Scratch(corners, np.arange(count), no_contacts, gradient, np.zeros(count))
        self._lbfgs = workspace(gradient.size, MEMORY)

    def optimise(
        self, racks: Ints, rng: np.random.Generator, contacts: Sequence[tuple[int, int]] = ()
    ) -> bool:
        """Offer a layout on these racks, from a random start with the `contacts` pulled together.

        Returns whether it is valid and balanced in the plane, so that no other start can beat it.
        """
        state = self.scattered(racks, rng)
        if contacts:
            self.scratch = self.scratch._replace(contacts=np.array(contacts, np.int64))
            self.relax(state, self.weights(state)._replace(spring=SPRING))
        self.relax(state, self.weights(state))
        return self.finish(state) and state.penalty < SETTLED

    def state(self, racks: Ints, given: Floats | None = None) -> State:
        """`given` has the items' poses in the problem's units."""
        instance, count = self.instance, len(self.instance)
        poses = np.zeros((count + len(self._pieces) + 1, 3))
        poses[:count] = instance.locked_poses if given is None else given
        for at, piece in enumerate(self._pieces, count):
            poses[at, :2] = piece.center
        poses[RADIUS] = math.sqrt(np.bincount(racks, instance.areas).max() / FIRST_FILL / math.pi)
        poses[:, :2] /= self.unit
        return State(np.array([*racks, *(piece.rack for piece in self._pieces)], np.int64), poses)

    def scattered(self, racks: Ints, rng: np.random.Generator) -> State:
        """With the items that are not locked anywhere on their racks."""
        state, items = self.state(racks), np.flatnonzero(self.instance.movable)
        state.poses[items, :2] = self.spots(state, items, rng)
        state.poses[items, ANGLE] = rng.uniform(0, 2 * math.pi, len(items))
        return state

    def spots(self, state: State, items: Ints, rng: np.random.Generator) -> Floats:
        """A random centre for each item, about within the wall."""
        bodies, limits = self.model.bodies, self.model.wall.limits[items, state.racks[items]]
        roundings = bodies.roundings[items, None]
        limits = state.poses[RADIUS] - roundings if self.shrinks else limits
        inner = limits - (bodies.reaches[items, None] - roundings) / 2
        return self.instance.unit_spots(len(items), rng) * np.maximum(inner, 0.01)

    def weights(self, state: State, goal: float = 1.0) -> Weights:
        """All the rules, and the goal at this weight."""
        inertia = self.model.balance.stiffness / len(self.instance) if self._limited else 0.0
        if not self.shrinks:
            return Weights(balance=goal, inertia=inertia)
        tolerance = max(0.0, self.instance.plan_tolerance(self.racks(state)) / self.unit - 1e-9)
        return Weights(goal * RADIUS_WEIGHT, float(tolerance < math.inf), tolerance, inertia)

    def racks(self, state: State) -> Ints:
        """Of the items alone."""
        return state.racks[: len(self.instance)]

    def height_offset(self, state: State) -> float:
        return abs(self.instance.height_offset(self.racks(state)))

    def relax(
        self, state: State, weights: Weights, precision: float = PRECISION, iterations: int = 2000
    ) -> float:
        """Descend for about so many iterations at most, and return the penalty."""
        length = min(max(WINDOW, SLICE // len(self.model.bodies.corners)), iterations)
        precision *= RADIUS_PRECISION if weights.radius else 1
        stop = Stop(length, WINDOW, 0.0, precision, ZERO, math.inf)
        given = self.model, weights, state.racks, state.poses, self.scratch, stop, self._lbfgs
        for _ in range(iterations // length):
            self.run.checkpoint()
            state.penalty, status = descend(*given)
            if status == CONVERGED:
                break
        return state.penalty

    def finish(self, relaxed: State) -> bool:
        """Rid a relaxed state of overlap, and offer it. Returns whether it came out valid."""
        state, problem = relaxed.copy(), self.instance.problem
        balanced = not self.shrinks and state.penalty < SETTLED
        if not balanced:
            for weight in FADING_WEIGHTS:
                self.relax(state, self.weights(state, weight), PRECISION * weight)
            self.relax(state, self.weights(state, 0.0)._replace(room=1e-10))
        limit = problem.offset_limit
        if (
            state.penalty > max(SETTLED, (problem.slack / self.unit / 4) ** 2)
            or (limit is not None and self._offset(state) > limit + 0.9 * problem.noise)
            or not self.instance.permits(self.racks(state))
        ):
            return False
        if not self.run.improves(self._objective(state)):
            return True
        if balanced and self._offer(self._spread(state)):
            return True
        return self._offer(state) or not self.run.improves(self._objective(state) * (1 + 1e-9))

    def _spread(self, state: State) -> State:
        """Bisect for the most room around every object that keeps the balance."""
        low, high = 0.0, 1.0
        for _ in range(SPREADING_TRIALS):
            trial, room = state.copy(), (low + high) / 2
            try:
                penalty = self.relax(trial, self.weights(state)._replace(room=room), 1e-2, 600)
            except Stopped:
                break
            if penalty < SETTLED:
                state, low = trial, room
            else:
                high = room
        return state

    def _objective(self, state: State) -> float:
        if self.shrinks:
            return float(state.poses[RADIUS]) * self.unit + self.instance.problem.wall_clearance
        return self._offset(state)

    def _offset(self, state: State) -> float:
        offset = self.instance.plan_offset(state.poses[: len(self.instance)] * self.unit)
        return math.hypot(*offset, self.height_offset(state))

    def _offer(self, state: State) -> bool:
        poses = state.poses[: len(self.instance)] * (self.unit, self.unit, 1)
        with self._offering:  # Judging is slow, and would delay a stop if all threads did it.
            if not self.run.improves(self._objective(state)):
                return False
            placements = self.instance.placements(self.racks(state), poses)
            # The penalty is too blunt to tell whether a moment is just within its limit.
            return self.run.offer(placements, tentative=self._limited)
