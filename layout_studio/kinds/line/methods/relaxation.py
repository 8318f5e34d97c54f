"""The line with one gap for all pairs, which bounds, proofs and the paper's methods work on.

Every item grows by the narrowest gap, so that items may touch, and the anchors cut the line into
blocks. Inside a block, the cost of an item's links to the anchors is linear in its centre.
Every valid layout is valid here. Without gaps of single pairs the reverse holds too.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.problem.check import stretches_between


class Relaxation(NamedTuple):
    """Item i at x in block k costs `slopes[i, k] * x + bases[i, k]` in links to the anchors."""

    lengths: Floats
    weights: Floats
    starts: Floats
    ends: Floats
    slopes: Floats
    bases: Floats
    tolerance: float


def relax(instance: Instance) -> Relaxation:
    """For a few items: it has a number for every pair, and for every item in every block."""
    n, (lengths, starts, ends) = len(instance), grown(instance)
    costs = [anchor_costs(instance, item, starts, ends) for item in range(n)]
    slopes, bases = (np.array(part) for part in zip(*costs, strict=True))
    weights = instance.links.rows(n)[:, :n].copy()
    return Relaxation(lengths, weights, starts, ends, slopes, bases, instance.tolerance)


def grown(instance: Instance) -> tuple[Floats, Floats, Floats]:
    """The items' grown lengths, and the starts and ends of the blocks that can hold one."""
    n = len(instance)
    narrowest, _ = instance.gaps.extremes(n)
    widths = instance.sizes[n:] + 2 * narrowest[n:]
    # A gap wider than an anchor would make the blocks on its two sides overlap.
    gap = float(widths.min(initial=narrowest[:n].min() if n > 1 else 0.0))
    lengths = instance.lengths + gap
    centers, reach = instance.anchor_centers, (widths - gap) / 2
    last = instance.problem.length + gap / 2
    starts, ends = stretches_between(centers - reach, centers + reach, -gap / 2, last)
    usable = ends - starts >= lengths.min() - instance.tolerance
    return lengths, starts[usable], ends[usable]


def anchor_costs(
    instance: Instance, item: int, starts: Floats, ends: Floats
) -> tuple[Floats, Floats]:
    """An item's slope and base in each block."""
    others, rates = instance.links.partners(item)
    pulls = others >= len(instance)
    anchors, rates = instance.anchor_centers[others[pulls] - len(instance)], rates[pulls]
    first_past, count = np.searchsorted((starts + ends) / 2, anchors), len(starts)
    slopes, bases = (
        2 * np.bincount(first_past, terms, count)[:count].cumsum() - terms.sum()
        for terms in (rates, -rates * anchors)
    )
    return slopes, bases


def mirrored(line: Relaxation) -> Relaxation:
    """The same line with every x turned into -x."""
    return line._replace(
        starts=-line.ends[::-1],
        ends=-line.starts[::-1],
        slopes=-line.slopes[:, ::-1],
        bases=line.bases[:, ::-1].copy(),
    )


def clipped(line: Relaxation, start: float, end: float) -> Relaxation:
    """The part of the line between two points."""
    kept = (line.ends > start) & (line.starts < end)
    return line._replace(
        starts=np.maximum(line.starts[kept], start),
        ends=np.minimum(line.ends[kept], end),
        slopes=line.slopes[:, kept].copy(),
        bases=line.bases[:, kept].copy(),
    )
