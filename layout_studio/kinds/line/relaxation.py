"""The line with one gap for all pairs, which bounds and proofs work on.

Every item grows by the narrowest gap, so that items may touch, and the anchors cut the line into
blocks. Inside a block, the cost of an item's links to the anchors is linear in its centre.
Every valid layout is valid here. Without gaps of single pairs the reverse holds too.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.instance import Instance
from layout_studio.kinds.line.stretches import stretches_between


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
    margins = instance.anchor_gaps.min(axis=0, initial=instance.problem.length)
    widths = instance.anchor_lengths + 2 * margins
    among = instance.gaps[~np.eye(len(instance), dtype=bool)]
    # A gap wider than an anchor would make the blocks on its two sides overlap.
    gap = float(widths.min(initial=among.min() if among.size else 0.0))
    lengths = instance.lengths + gap
    centers, reach = instance.anchor_centers, (widths - gap) / 2
    last = instance.problem.length + gap / 2
    starts, ends = stretches_between(centers - reach, centers + reach, -gap / 2, last)
    usable = ends - starts >= lengths.min(initial=np.inf) - instance.tolerance
    starts, ends = starts[usable], ends[usable]
    sides = np.sign((starts + ends) / 2 - instance.anchor_centers[:, None])
    slopes = instance.pulls @ sides
    bases = -(instance.pulls * instance.anchor_centers) @ sides
    return Relaxation(lengths, instance.weights, starts, ends, slopes, bases, instance.tolerance)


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
