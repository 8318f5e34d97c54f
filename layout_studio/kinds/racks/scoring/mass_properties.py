"""The mass, centre of mass and inertia of placed objects, and the limits on them."""

import math
from collections.abc import Iterator

import numpy as np

from layout_studio.core.geometry import Floats, direction
from layout_studio.core.score import Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.racks.problem import MOMENTS, RacksProblem, denoised, moments_of
from layout_studio.kinds.racks.scoring.placed import Placed

INERTIA_NOISE = 1e-9  # Of the largest moment.


class MassProperties:
    """`moments` are about the centre of mass, in the order of MOMENTS. Jxy is the sum of m·x·y.

    `aim` is the target, but level with the centre along an axis that the target leaves free.
    A figure that differs from 0 only by rounding is 0.
    """

    def __init__(self, placed: Placed) -> None:
        problem, masses, centers = placed.problem, placed.masses, placed.centers
        center = masses @ centers / (masses.sum() or 1)
        second = ((centers - center).T * masses) @ (centers - center)
        turns = np.tile(np.eye(3), (len(placed), 1, 1))
        turns[:, 0, :2], turns[:, 1, :2] = direction(placed.angles), direction(placed.angles + 90)
        second += np.tensordot(
            masses, turns.mT @ problem.bodies.second_moments[placed.rows] @ turns, 1
        )
        moments = moments_of(second)
        target = np.array(problem.target, float)
        self.aim: Floats = np.where(np.isnan(target), center, target)
        offset = center - self.aim if len(placed) else np.zeros(3)
        self.mass = float(masses.sum())
        self.rack_masses = [
            math.fsum(masses[placed.racks == at]) for at in range(len(problem.racks))
        ]
        self.center = np.array([denoised(x, problem.noise) for x in center])
        self.offset = np.array([denoised(x, problem.noise) for x in offset])
        self.distance = denoised(math.hypot(*offset), problem.noise)
        noise = INERTIA_NOISE * moments[:3].max()
        self.moments = np.array([*moments[:3], *(denoised(j, noise) for j in moments[3:])])


def off_balance(problem: RacksProblem, whole: MassProperties) -> Iterator[Violation]:
    limit, text = problem.offset_limit, problem.length_text
    if limit is not None and whole.distance > limit + problem.noise:
        yield Violation(
            f"The centre of mass is {text(whole.distance)} off target; the limit is {text(limit)}"
        )


def excess_inertia(problem: RacksProblem, whole: MassProperties) -> Iterator[Violation]:
    for name, moment, limit in zip(MOMENTS, whole.moments, problem.inertia_limits, strict=True):
        if limit is not None and abs(moment) > limit + INERTIA_NOISE * whole.moments[:3].max():
            value, bound = (Measure.INERTIA.text(j, problem.units) for j in (moment, limit))
            yield Violation(f"{name} is {value}; its limit is {bound}")
