"""A line as a sequence of items and anchors, as the kernels see it.

Entries below n are items, n + b is the anchor that opens block b, and the two ends of the line
count as anchors. Anchors go by their centres, so blocks between overlapping ones have no room.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix


class Track(NamedTuple):
    """`lengths` include one gap: the common one, or the item's widest if they are `uneven`.

    `blocks` holds the start, the room and the opening anchor's centre of each block.
    `limits[limit_rows[item], block]` holds how far an item's edges may go to either side. Items
    without gaps of their own to anchors share a row. `sizes` are the items' true lengths.
    """

    lengths: Floats
    weights: Matrix
    blocks: Floats
    sizes: Floats
    gaps: Matrix
    limits: Floats
    limit_rows: Ints
    uneven: bool
    tolerance: float

    def for_thread(self) -> Self:
        return self._replace(weights=self.weights.with_own_slots(), gaps=self.gaps.with_own_slots())


def track_of(instance: Instance, checkpoint: Callable[[], object]) -> Track:
    n, gaps = len(instance), instance.gaps
    by_center = np.argsort(instance.anchor_centers, kind="stable")
    centers = instance.anchor_centers[by_center]
    entries = np.append(np.arange(n), n + 1 + np.argsort(by_center)).astype(np.int64)

    own = np.zeros(n, dtype=np.int64)
    special = gaps.other[gaps.one >= n]
    own[special] = special + 1
    _, examples, limit_rows = np.unique(own, return_index=True, return_inverse=True)
    limits = np.empty((len(examples), len(centers) + 1, 2))
    for row, item in zip(limits, examples.tolist(), strict=True):
        checkpoint()
        reach = instance.anchor_reaches(item)[by_center]
        row[:, 0] = np.maximum.accumulate(np.append(0.0, centers + reach))
        highs = np.append(centers - reach, instance.problem.length)
        row[::-1, 1] = np.minimum.accumulate(highs[::-1])

    narrowest, widest = gaps.extremes(n)
    uneven = (narrowest < widest).any()
    widest = np.maximum(widest[:n], 0.0)
    margins = np.zeros(len(examples))
    np.maximum.at(margins, limit_rows, widest / 2)
    starts, ends = np.full((2, len(centers) + 1), [[np.inf], [-np.inf]])
    for row, margin in zip(limits, margins, strict=True):
        starts, ends = np.minimum(starts, row[:, 0] - margin), np.maximum(ends, row[:, 1] + margin)
    return Track(
        instance.lengths + widest,
        Matrix.of(instance.links.renumbered(entries, gaps.size + 2)),
        np.column_stack([starts, np.maximum(ends - starts, 0), [0.0, *centers]]),
        instance.lengths,
        Matrix.of(gaps),
        limits,
        limit_rows.astype(np.int64),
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
