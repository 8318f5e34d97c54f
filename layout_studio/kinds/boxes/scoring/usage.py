"""How much is placed, and how full the containers are."""

import math
from collections.abc import Iterator

from layout_studio.core.score import Figure
from layout_studio.core.units import Measure
from layout_studio.kinds.boxes.scoring.objective import rounded
from layout_studio.kinds.boxes.scoring.placed import Placed


def figures(placed: Placed) -> Iterator[Figure]:
    problem = placed.problem
    room = sum(math.prod(problem.containers[container].size) for container, _ in placed.bins)
    filled = float(placed.sizes.prod(axis=1).sum()) / room if room else 0
    yield Figure("fill", "Space filled", filled, Measure.SHARE)
    yield Figure("placed", "Pieces placed", len(placed))
    if problem.goal == "fill":
        left = sum(item.quantity for item in problem.items) - len(placed)
        yield Figure("left_out", "Pieces left out", max(left, 0))
    if sum(container.quantity for container in problem.containers) > 1:
        yield Figure("containers", "Containers used", len(placed.bins))
    if any(item.mass for item in problem.items):
        yield Figure("mass", "Mass", rounded(placed.masses.sum()), Measure.MASS)
