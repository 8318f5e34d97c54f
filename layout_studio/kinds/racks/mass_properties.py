"""The mass, centre of mass and inertia of placed objects."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from layout_studio.core.geometry import Floats, direction
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.kinds.racks.standing import Standing

MOMENTS = "Jx", "Jy", "Jz", "Jxy", "Jxz", "Jyz"


@dataclass(frozen=True, eq=False)
class MassProperties:
    """`moments` are about the centre of mass, in the order of MOMENTS. Jxy is the sum of m·x·y.

    `aim` is the target, but level with the centre along an axis that the target leaves free.
    """

    mass: float
    rack_masses: list[float]
    center: Floats
    aim: Floats
    offset: Floats
    moments: Floats

    @classmethod
    def of(cls, problem: RacksProblem, objects: list[Standing]) -> Self:
        masses = np.array([one.item.mass for one in objects])
        centers = np.array([one.placement.center for one in objects]).reshape(-1, 3)
        center = masses @ centers / (masses.sum() or 1)
        second = ((centers - center).T * masses) @ (centers - center)
        turns = np.tile(np.eye(3), (len(objects), 1, 1))
        angles = np.array([one.placement.angle for one in objects])
        turns[:, 0, :2], turns[:, 1, :2] = direction(angles), direction(angles + 90)
        spreads = np.array([one.body.spread for one in objects]).reshape(-1, 3, 3)
        second += np.tensordot(masses, turns.mT @ spreads @ turns, 1)
        moments = np.concatenate(
            [np.trace(second) - np.diag(second), second[np.triu_indices(3, 1)]]
        )
        target = np.array(problem.target, float)
        aim, racks = np.where(np.isnan(target), center, target), range(len(problem.racks))
        return cls(
            float(masses.sum()),
            [math.fsum(one.item.mass for one in objects if one.rack == rack) for rack in racks],
            center,
            aim,
            center - aim if objects else np.zeros(3),
            moments,
        )

    @property
    def distance(self) -> float:
        return float(np.linalg.norm(self.offset))
