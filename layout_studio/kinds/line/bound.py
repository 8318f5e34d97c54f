"""A quick lower bound: one for the links among the items plus one for their links to anchors."""

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.instance import Instance
from layout_studio.kinds.line.relaxation import Relaxation, relax

MOST_ITEMS_FOR_TRIPLES = 250


def lower_bound(instance: Instance) -> float:
    line = relax(instance)
    return instance.fixed_cost + _among_items(instance, line) + _to_anchors(instance, line)


def _among_items(instance: Instance, line: Relaxation) -> float:
    touching = float(line.weights.sum(axis=1) @ line.lengths) / 2
    apart = float(np.vdot(instance.weights, instance.separations)) / 2
    stars = touching / 2 + sum(_crowd(rates, line.lengths) for rates in line.weights) / 2
    triples = _triples(line) if len(instance) <= MOST_ITEMS_FOR_TRIPLES else 0.0
    return max(apart, stars, touching + triples)


def _to_anchors(instance: Instance, line: Relaxation) -> float:
    apart = float(np.vdot(instance.pulls, instance.anchor_separations))
    stars = float(instance.pulls.sum(axis=0) @ instance.anchor_lengths) / 2
    stars += sum(_crowd(rates, instance.lengths) for rates in instance.pulls.T)
    return max(apart, stars, _each_alone(line))


def _crowd(rates: Floats, lengths: Floats) -> float:
    """A bound on the cost of links from one point to items that crowd round it.

    On one side, the best order is by falling rate per length. A second side at most halves
    that cost (Eastman, Even and Isaacs, 1964).
    """
    rates, lengths = rates[rates > 0], lengths[rates > 0]
    order = np.argsort(-rates / lengths)
    one_side = rates[order] @ (np.cumsum(lengths[order]) - lengths[order] / 2)
    return float(max(one_side, rates @ lengths)) / 2


def _triples(line: Relaxation) -> float:
    """Of any three items, one lies between the others and adds its length to their link."""
    total = 0.0
    for first, length in enumerate(line.lengths):
        rest = slice(first + 1, None)
        other_between = np.outer(line.weights[first, rest], line.lengths[rest])
        first_between = length * line.weights[rest, rest]
        total += np.minimum(first_between, np.minimum(other_between, other_between.T)).sum() / 2
    return float(total)


def _each_alone(line: Relaxation) -> float:
    """Every item in the place it likes best, as if there were no others."""
    halves = line.lengths[:, None] / 2
    centers = np.where(line.slopes > 0, line.starts + halves, line.ends - halves)
    fits = 2 * halves <= line.ends - line.starts + line.tolerance
    least = (line.slopes * centers + line.bases).min(axis=1, where=fits, initial=np.inf)
    return float(least[np.isfinite(least)].sum())
