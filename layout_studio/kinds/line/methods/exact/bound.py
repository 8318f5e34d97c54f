"""A quick lower bound: one for the links among the items plus one for their links to anchors."""

import numpy as np

from layout_studio.core.checkpoint import Checkpoint, carry_on
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.exact.tuning import MOST_ITEMS_FOR_TRIPLES
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.relaxation import anchor_costs, grown


def lower_bound(instance: Instance, checkpoint: Checkpoint = carry_on) -> float:
    lengths, starts, ends = grown(instance)
    bound = instance.fixed_cost + _among_items(instance, lengths)
    checkpoint()
    alone = 0.0
    for item in np.unique(instance.links.other[instance.links.one >= len(instance)]).tolist():
        checkpoint()
        alone += _alone(instance, item, lengths[item], starts, ends)
    return bound + max(alone, _to_anchors(instance))


def _among_items(instance: Instance, lengths: Floats) -> float:
    n, links = len(instance), instance.links
    among = (links.one < n) & (links.other < n)
    rates, reached = links.values[among], lengths[links.other[among]]
    touching = float((rates * reached).sum()) / 2
    apart = float(instance.least_link_costs[among].sum()) / 2
    stars = touching / 2 + _stars(links.one[among], rates, reached) / 2
    triples = _triples(links.rows(n)[:, :n], lengths) if n <= MOST_ITEMS_FOR_TRIPLES else 0.0
    return max(apart, stars, touching + triples)


def _to_anchors(instance: Instance) -> float:
    links, sizes = instance.links, instance.sizes
    pulls = links.one >= len(instance)
    anchors, rates = links.one[pulls], links.values[pulls]
    stars = float((rates * sizes[anchors]).sum()) / 2
    stars += _stars(anchors, rates, sizes[links.other[pulls]])
    return max(float(instance.least_link_costs[pulls].sum()), stars)


def _stars(hubs: Ints, rates: Floats, lengths: Floats) -> float:
    """The sum of `_star` for links that are sorted by their hub."""
    cuts = np.flatnonzero(np.diff(hubs)) + 1
    return sum(map(_star, np.split(rates, cuts), np.split(lengths, cuts)))


def _star(rates: Floats, lengths: Floats) -> float:
    """A bound on the cost of links from one point to items on either side of it.

    On one side, the best order is by falling rate per length. A second side at most halves
    that cost (Eastman, Even and Isaacs, 1964).
    """
    order = (-rates / lengths).argsort()
    rates, lengths = rates[order], lengths[order]
    return float(max(rates @ (lengths.cumsum() - lengths / 2), rates @ lengths)) / 2


def _triples(weights: Floats, lengths: Floats) -> float:
    """Of any three items, one lies between the others and adds its length to their link."""
    total = 0.0
    for first, length in enumerate(lengths):
        rest = slice(first + 1, None)
        other_between = np.outer(weights[first, rest], lengths[rest])
        first_between = length * weights[rest, rest]
        total += np.minimum(first_between, np.minimum(other_between, other_between.T)).sum() / 2
    return float(total)


def _alone(instance: Instance, item: int, length: float, starts: Floats, ends: Floats) -> float:
    """An item's links to the anchors in the place it likes best, as if there were no others."""
    fits = length <= ends - starts + instance.tolerance
    starts, ends = starts[fits], ends[fits]
    slopes, bases = anchor_costs(instance, item, starts, ends)
    centers = np.where(slopes > 0, starts + length / 2, ends - length / 2)
    return float((slopes * centers + bases).min()) if len(starts) else 0.0
