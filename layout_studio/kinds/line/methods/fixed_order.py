"""The best positions for a given order: the paper's linear program (15) to (16).

Once the order and the side of every anchor are known, each distance is a plain difference.
The anchors become limits on the centres, and the cost has one slope for each centre.
"""

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.solving.linear import model_unit, new_model, solve_model, weighted_sum
from layout_studio.solving.run import Run


def best_centers(instance: Instance, centers: Floats, run: Run) -> Floats | None:
    """The cheapest valid centres in the order of `centers`, and on their sides of the anchors.

    None if that order does not fit. Like any solver, it may raise Stopped once the run is over.
    """
    n, anchors, halves = len(instance), instance.anchor_centers, instance.lengths / 2
    low, high = halves.copy(), -halves
    for item, center in enumerate(centers):
        reach, past = instance.reaches(item)[n:], center > anchors
        low[item] += (anchors + reach)[past].max(initial=0.0)
        high[item] += (anchors - reach)[~past].min(initial=instance.problem.length)
    if (low > high + instance.tolerance).any():
        return None
    high = np.maximum(low, high)
    order = np.argsort(centers, kind="stable")
    rank = np.argsort(order)
    links, at = instance.links, np.append(centers, anchors)
    pulls = links.values * np.sign(at[links.one] - at[links.other])
    slopes = np.bincount(links.one, pulls, links.size)[:n]
    if n < 2:
        return np.where(slopes < 0, high, low)

    unit = model_unit(instance.problem.length)
    model = new_model("fixed_order")
    x = [model.add_variable(f"x{i}", low[i] / unit, high[i] / unit) for i in order.tolist()]
    prices = slopes[order] / model_unit(np.abs(slopes).max())
    model += weighted_sum(zip(x, prices.tolist(), strict=True))
    for left, right, apart in _binding_pairs(instance, order):
        run.checkpoint()
        model += x[right] - x[left] >= apart / unit
    values = solve_model(model, run).values
    return None if values is None else np.array([values(x[at]) * unit for at in rank])


def _binding_pairs(instance: Instance, order: Ints) -> list[tuple[int, int, float]]:
    """The pairs that need a constraint, as two places in the order and their least distance.

    These are the neighbours, and the pairs whose gap is wider than what stands between them.
    """
    n, neighbours = len(order), instance.separations(order[:-1], order[1:])
    packed, halves = np.append(0.0, neighbours.cumsum()), instance.lengths[order] / 2
    widest = instance.gaps.extremes(n)[1][order]
    # Only those that begin within an item's widest gap can be too near to it.
    ends = np.searchsorted(packed - halves, packed + halves + widest)
    counts = np.maximum(ends - np.arange(n) - 2, 0)
    left = np.repeat(np.arange(n), counts)
    right = left + 2 + np.arange(len(left)) - np.repeat(counts.cumsum() - counts, counts)
    apart = instance.separations(order[left], order[right])
    binding = apart > packed[right] - packed[left]
    return [
        *zip(range(n - 1), range(1, n), neighbours.tolist(), strict=True),
        *zip(*(part[binding].tolist() for part in (left, right, apart)), strict=True),
    ]
