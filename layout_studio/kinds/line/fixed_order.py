"""The best positions for a given order: the paper's linear program (15) to (16).

Once the order and the side of every anchor are known, each distance is a plain difference.
The anchors become limits on the centres, and the cost has one slope for each centre.
"""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.instance import Instance
from layout_studio.solving.linear import model_unit, new_model, solve_model, weighted_sum
from layout_studio.solving.run import Run


def best_centers(instance: Instance, centers: Floats, run: Run) -> Floats | None:
    """The cheapest valid centres in the order of `centers`, and on their sides of the anchors.

    None if that order does not fit. Like any solver, it may raise Stopped once the run is over.
    """
    past = centers[:, None] > instance.anchor_centers
    low, high = _limits(instance, past)
    if (low > high + instance.tolerance).any():
        return None
    high = np.maximum(low, high)
    order = np.argsort(centers, kind="stable")
    rank = np.argsort(order)
    slopes = (instance.weights * np.sign(rank[:, None] - rank)).sum(axis=1)
    slopes += np.where(past, instance.pulls, -instance.pulls).sum(axis=1)
    if len(instance) < 2:
        return np.where(slopes < 0, high, low)

    unit = model_unit(instance.problem.length)
    model = new_model("fixed_order")
    x = [model.add_variable(f"x{i}", low[i] / unit, high[i] / unit) for i in order.tolist()]
    prices = slopes[order] / model_unit(np.abs(slopes).max())
    model += weighted_sum(zip(x, prices.tolist(), strict=True))
    apart = instance.separations[np.ix_(order, order)] / unit
    for left, right in _binding_pairs(apart):
        model += x[right] - x[left] >= float(apart[left, right])
    values = solve_model(model, run).values
    return None if values is None else np.array([values(x[at]) * unit for at in rank])


def _limits(instance: Instance, past: np.ndarray) -> tuple[Floats, Floats]:
    anchors, apart = instance.anchor_centers, instance.anchor_separations
    low = (anchors + apart).max(axis=1, where=past, initial=-np.inf)
    high = (anchors - apart).min(axis=1, where=~past, initial=np.inf)
    halves = instance.lengths / 2
    return np.maximum(low, halves), np.minimum(high, instance.problem.length - halves)


def _binding_pairs(apart: Floats) -> list[list[int]]:
    """Neighbours, and the pairs that the objects between them do not keep far enough apart."""
    packed = np.concatenate(([0.0], np.cumsum(np.diagonal(apart, 1))))
    binding = np.triu(apart > packed - packed[:, None], 2) | np.eye(len(apart), k=1, dtype=bool)
    pairs: list[list[int]] = np.argwhere(binding).tolist()
    return pairs
