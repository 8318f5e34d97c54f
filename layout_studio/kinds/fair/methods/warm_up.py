"""Tiny jobs that compile the fair's kernels. Only cross aisles and named stands need any."""

import numpy as np

from layout_studio.core.checkpoint import carry_on
from layout_studio.core.shapes import Circle
from layout_studio.kinds.fair.methods.matching import nearest_places
from layout_studio.kinds.fair.methods.matrix.instance import Instance
from layout_studio.kinds.fair.problem import Area, CrossAisles, FairProblem


def _cross_aisles() -> None:
    area = Area(id="Area", shape=Circle(center=(0, 0), radius=10))
    rule = CrossAisles(every=2, width=3)
    Instance.of(FairProblem.blank().replace(areas=[area], cross_aisles=rule), 0.0)


def _matching() -> None:
    nearest_places(np.zeros((2, 2)), np.eye(2), np.zeros(2), carry_on)


EXERCISES = (_cross_aisles, _matching)
