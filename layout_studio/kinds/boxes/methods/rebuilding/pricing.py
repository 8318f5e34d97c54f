"""What a piece adds to the cost, and where that is least.

The cost is a sum of convex functions, one per axis. So the best corner in a free space is the best
corner overall, moved into that space axis by axis.
"""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.cargo import HIGH, LOW, NONE, Cargo, Load
from layout_studio.solving.compiled import allocating_kernel

POINT, RATE = 0, 1


@allocating_kernel
def gather_pulls(cargo: Cargo, load: Load, item: int, home: int) -> tuple[Floats, float]:
    """The item's links within a bin, as [link, POINT or RATE, axis], and the cost of the others."""
    first, end = cargo.first_tie[item], cargo.first_tie[item + 1]
    pulls = np.empty((end - first, 2, cargo.room.shape[1]))
    count, split_cost = 0, 0.0
    for tie in range(first, end):
        other = cargo.tie_ends[tie, 0]
        if other == NONE:
            together = cargo.tie_ends[tie, 1] == load.containers[home]
        elif load.bins[other] == NONE:
            continue
        else:
            together = load.bins[other] == home
        if not together:
            split_cost += cargo.split_costs[tie]
            continue
        for axis in range(pulls.shape[2]):
            middle = (load.boxes[other, LOW, axis] + load.boxes[other, HIGH, axis]) / 2
            pulls[count, POINT, axis] = cargo.tie_points[tie, axis] if other == NONE else middle
            pulls[count, RATE, axis] = cargo.tie_rates[tie, axis]
        count += 1
    return pulls[:count], split_cost


@allocating_kernel
def added_cost(
    box: Floats, pulls: Floats, position_rates: Floats, extent_rates: Floats, reach: Floats
) -> float:
    cost = 0.0
    for axis in range(box.shape[1]):
        center = (box[LOW, axis] + box[HIGH, axis]) / 2
        cost += position_rates[axis] * center
        cost += extent_rates[axis] * max(0.0, box[HIGH, axis] - reach[axis])
        for link in range(len(pulls)):
            cost += pulls[link, RATE, axis] * abs(center - pulls[link, POINT, axis])
    return cost


@allocating_kernel
def best_center(pulls: Floats, axis: int, rate: float, extent_rate: float, edge: float) -> float:
    """The lowest centre from which the cost no longer falls. Beyond `edge` the extent grows."""
    best = np.inf
    for corner in range(-2, len(pulls)):
        center = -np.inf if corner == -2 else edge if corner == -1 else pulls[corner, POINT, axis]
        if center < best:
            slope = rate + extent_rate * (center >= edge)
            for link in range(len(pulls)):
                slope += pulls[link, RATE, axis] * (1 if center >= pulls[link, POINT, axis] else -1)
            if slope >= 0:
                best = center
    return best
