"""The line with one gap for all pairs, which bounds and proofs work on.

Every item grows by the narrowest gap, so that items may touch, and the anchors cut the line into
blocks. Inside a block, the cost of an item's links to the anchors is linear in its centre.
Every valid layout is valid here. Without gaps of single pairs the reverse holds too.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.instance import Instance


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
    starts, ends = _blocks(instance, (widths - gap) / 2, gap)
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


def _blocks(instance: Instance, reach: Floats, gap: float) -> tuple[Floats, Floats]:
    """The stretches between the anchors. Where anchors overlap, one ends before it starts."""
    lows, highs = instance.anchor_centers - reach, instance.anchor_centers + reach
    order = np.argsort(lows)
    starts = np.maximum.accumulate(np.append(-gap / 2, highs[order]))
    ends = np.minimum(np.append(lows[order], np.inf), instance.problem.length + gap / 2)
    return starts, ends
