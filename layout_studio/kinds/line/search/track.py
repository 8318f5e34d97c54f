"""A line as a sequence of items and anchors, as the kernels see it.

Entries below n are items, n + b is the anchor that opens block b, and the two ends of the line
count as anchors. Anchors go by their centres, so blocks between overlapping ones have no room.
"""

from typing import NamedTuple

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.instance import Instance


class Track(NamedTuple):
    """`lengths` include one gap: the common one, or the item's widest if they are `uneven`.

    `blocks` holds the start, the room and the opening anchor's centre of each block.
    `limits` (n, blocks, 2) holds the least and the greatest centre of an item in a block.
    """

    lengths: Floats
    weights: Floats
    blocks: Floats
    separations: Floats
    limits: Floats
    uneven: bool
    tolerance: float


def track_of(instance: Instance) -> Track:
    n, length = len(instance), instance.problem.length
    by_center = np.argsort(instance.anchor_centers, kind="stable")
    centers = instance.anchor_centers[by_center]
    weights = np.zeros((n + len(centers) + 2,) * 2)
    weights[:n, :n] = instance.weights
    weights[:n, n + 1 : -1] = instance.pulls[:, by_center]
    weights[n:, :n] = weights[:n, n:].T

    half, apart = instance.lengths[:, None] / 2, instance.anchor_separations[:, by_center]
    lows = np.maximum.accumulate(np.hstack([half, centers + apart]), axis=1)
    highs = np.minimum.accumulate(np.hstack([centers - apart, length - half])[:, ::-1], axis=1)
    highs = highs[:, ::-1]

    others = ~np.eye(n, dtype=bool)
    widest = instance.gaps.max(axis=1, where=others, initial=0.0)
    uneven = (instance.gaps != widest[0])[others].any()
    uneven |= (instance.anchor_gaps != instance.anchor_gaps[0]).any()
    lengths = instance.lengths + widest
    starts = (lows - lengths[:, None] / 2).min(axis=0)
    ends = (highs + lengths[:, None] / 2).max(axis=0)
    return Track(
        lengths,
        weights,
        np.column_stack([starts, np.maximum(ends - starts, 0), [0.0, *centers]]),
        instance.separations,
        np.ascontiguousarray(np.stack([lows, highs], axis=2)),
        bool(uneven),
        instance.tolerance,
    )


def sequence_at(track: Track, centers: Floats) -> Ints:
    """The sequence of items with these centres, whether or not they fit there."""
    n, blocks = len(centers), len(track.blocks)
    keys = np.concatenate([centers, [-np.inf], track.blocks[1:, 2], [np.inf]])
    return np.lexsort((np.arange(n + blocks + 1), keys)).astype(np.int64)


def spread(track: Track, order: Ints) -> Floats:
    """Centres that share out the items over the blocks in this order, in proportion to room."""
    starts, rooms = track.blocks[:, 0], track.blocks[:, 1]
    lengths, ends = track.lengths[order], np.cumsum(rooms)
    along = (np.cumsum(lengths) - lengths / 2) * ends[-1] / lengths.sum()
    block = np.searchsorted(ends, along)
    centers = np.empty(len(order))
    centers[order] = (starts + rooms - ends)[block] + along
    return centers


def homes_of(track: Track, sequence: Ints) -> Ints:
    """The block of each item."""
    n = len(track.lengths)
    blocks = np.cumsum(sequence >= n, dtype=np.int64) - 1
    return blocks[np.argsort(sequence)[:n]]


def rehoused(track: Track, sequence: Ints, homes: Ints) -> Ints:
    """The sequence with the items in these blocks, and within each in the same order as before."""
    keys = np.concatenate([homes + 0.5, np.arange(len(track.blocks) + 1)])
    return sequence[np.argsort(keys[sequence], kind="stable")]
