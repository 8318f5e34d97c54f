"""The mass, centre of mass and inertia of placed objects."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, direction
from layout_studio.kinds.racks.problem.noise import denoised
from layout_studio.kinds.racks.scoring.placed import Placed

MOMENTS = "Jx", "Jy", "Jz", "Jxy", "Jxz", "Jyz"
INERTIA_NOISE = 1e-9  # Of the largest moment.


@dataclass(frozen=True, eq=False)
class MassProperties:
    """`moments` are about the centre of mass, in the order of MOMENTS. Jxy is the sum of m·x·y.

    `aim` is the target, but level with the centre along an axis that the target leaves free.
    A figure that differs from 0 only by rounding is 0.
    """

    mass: float
    rack_masses: list[float]
    center: Floats
    aim: Floats
    offset: Floats
    distance: float
    moments: Floats

    @classmethod
    def of(cls, placed: Placed) -> Self:
        problem, masses, centers = placed.problem, placed.masses, placed.centers
        center = masses @ centers / (masses.sum() or 1)
        second = ((centers - center).T * masses) @ (centers - center)
        turns = np.tile(np.eye(3), (len(placed), 1, 1))
        turns[:, 0, :2], turns[:, 1, :2] = direction(placed.angles), direction(placed.angles + 90)
        second += np.tensordot(masses, turns.mT @ problem.bodies.spreads[placed.rows] @ turns, 1)
        moments = moments_of(second)
        target = np.array(problem.target, float)
        aim = np.where(np.isnan(target), center, target)
        offset = center - aim if len(placed) else np.zeros(3)
        noise, moment_noise = problem.noise, INERTIA_NOISE * moments[:3].max()
        return cls(
            float(masses.sum()),
            [math.fsum(masses[placed.racks == rack]) for rack in range(len(problem.racks))],
            np.array([denoised(x, noise) for x in center]),
            aim,
            np.array([denoised(x, noise) for x in offset]),
            denoised(math.hypot(*offset), noise),
            np.array([*moments[:3], *(denoised(j, moment_noise) for j in moments[3:])]),
        )


def moments_of(second: Floats) -> Floats:
    """The MOMENTS, from the sum of mass times the outer product of position, or from many."""
    squares = second[..., (0, 1, 2), (0, 1, 2)]
    axial = squares[..., (1, 0, 0)] + squares[..., (2, 2, 1)]
    return np.concatenate([axial, second[..., (0, 0, 1), (1, 2, 2)]], axis=-1)
