"""Which axes a picture shows, and where its containers stand side by side."""

import math
from typing import NamedTuple

from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.kinds.boxes.scoring.placed import Placed

_MOST_SPARE_TYPES = 3


class Slot(NamedTuple):
    """Where the origin of one copy of a container is drawn."""

    container: int
    copy: int
    x: float
    y: float


def shown_axes(problem: BoxesProblem) -> list[int]:
    """Up to three: across, away and up. Time is one of them only if too few others are left."""
    order = sorted(range(problem.dimensions), key=lambda axis: axis == problem.up_axis)
    space = [axis for axis in order if axis != problem.time_axis]
    axes = space if len(space) > 1 else order
    return [*axes[:2], axes[-1]] if len(axes) > 2 and problem.up_axis is not None else axes[:3]


def has_timeline(problem: BoxesProblem) -> bool:
    """Whether time is an axis that no plan shows."""
    return problem.time_axis is not None and problem.time_axis not in shown_axes(problem)


def shown_bins(problem: BoxesProblem, placed: Placed) -> list[tuple[int, int]]:
    """Those in use, and an empty one of each other type unless that would crowd the picture."""
    used = {container for container, _ in placed.bins}
    spare = [(at, 0) for at in range(len(problem.containers)) if at not in used]
    return sorted(placed.bins + (spare if not used or len(spare) <= _MOST_SPARE_TYPES else []))


def slots(problem: BoxesProblem, placed: Placed, axes: tuple[int, int]) -> list[Slot]:
    """A grid about as wide as a screen. The first container keeps its own coordinates."""
    bins = shown_bins(problem, placed)
    if not bins:
        return []
    width, height = (max(problem.containers[c].size[axis] for c, _ in bins) for axis in axes)
    space = caption_height(width, height) * 2
    columns = max(1, round(math.sqrt(1.8 * len(bins) * (height + space) / (width + space))))
    return [
        Slot(*place, at % columns * (width + space), -(at // columns) * (height + space))
        for at, place in enumerate(bins)
    ]


def caption_height(width: float, height: float) -> float:
    return 0.05 * max(width, height)
