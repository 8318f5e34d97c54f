"""What a piece adds to the cost, and where that is least.

The cost is a sum of convex functions, one per axis. So the best corner in a free space is the best
corner overall, moved into that space axis by axis.
"""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.rebuilding.tables import NONE, Load, Prices, Table
from layout_studio.solving.compiled import kernel


@kernel
def gather_terms(prices: Prices, load: Load, item: int, home: int) -> tuple[int, float]:
    """Set `terms` and `pulls`. Returns how many links pull, and the cost of those that split."""
    axes, container, row = len(prices.terms), load.bins[home].container, load.items[item]
    for axis in range(axes):
        term = prices.terms[axis]
        term.position_rate = prices.position_rates[item, axis]
        term.extent_rate, term.reach = (
            prices.extent_rates[container, axis],
            prices.reach[home, axis],
        )
    count, split_cost = 0, 0.0
    for at in range(row.first_link, row.end_link):
        link = prices.links[at]
        other = load.pieces[link.other]
        if other.bin == (container if other.is_zone else home):
            box, pull = load.boxes[link.other], prices.pulls[count]
            for axis in range(axes):
                pull[axis] = 0.5 * (box[axis] + box[axes + axis])
                pull[axes + axis] = prices.link_rates[at, axis]
            count += 1
        elif other.bin != NONE:
            split_cost += link.split_cost
    return count, split_cost


@kernel
def added_cost(terms: Table, pulls: Floats, links: int, box: Floats) -> float:
    cost, axes = 0.0, len(terms)
    for axis in range(axes):
        term, high = terms[axis], box[axes + axis]
        center = 0.5 * (box[axis] + high)
        cost += term.position_rate * center + term.extent_rate * max(0.0, high - term.reach)
        for link in range(links):
            cost += pulls[link, axes + axis] * abs(center - pulls[link, axis])
    return cost


@kernel
def best_center(terms: Table, pulls: Floats, links: int, axis: int, side: float) -> float:
    """The lowest centre from which the cost no longer falls. It lies at a kink of the cost."""
    best, term = np.inf, terms[axis]
    edge = term.reach - 0.5 * side  # Beyond it the extent grows.
    for kink in range(-2, links):
        center = -np.inf if kink == -2 else edge if kink == -1 else pulls[kink, axis]
        if center < best:
            slope = term.position_rate + term.extent_rate * (center >= edge)
            for link in range(links):
                slope += pulls[link, len(terms) + axis] * (1 if center >= pulls[link, axis] else -1)
            if slope >= 0:
                best = center
    return best
