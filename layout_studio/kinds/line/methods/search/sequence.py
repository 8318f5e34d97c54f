"""A layout as a sequence of items and anchors.

Entries below n are items, n + b is the anchor that opens block b, and the two ends of the line
count as anchors. Anchors go by their centres, so blocks between overlapping ones have no room.
"""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.matrix import Matrix


class Items(NamedTuple):
    lengths: Floats  # Each includes the item's widest gap to another item.
    weights: Matrix  # The rates of the links between the entries of a sequence.


class Blocks(NamedTuple):
    starts: Floats
    rooms: Floats
    anchors: Floats  # The centre of the anchor that opens each.
    tolerance: float


class Gaps(NamedTuple):
    """In a block, an item's edges must lie between `lows[limit_rows[item], block]` and `highs`.

    Items without gaps of their own to anchors share a row of these limits.
    """

    uneven: bool  # Whether any gap differs from item to item.
    sizes: Floats  # The items' true lengths.
    distances: Matrix
    limit_rows: Ints
    lows: Floats
    highs: Floats


class Encoding(NamedTuple):
    """What the kernels need to know of a line, and the ways to make a sequence for it."""

    items: Items
    blocks: Blocks
    gaps: Gaps

    @classmethod
    def of(cls, instance: Instance, checkpoint: Checkpoint) -> Self:
        n, gaps = len(instance), instance.gaps
        by_center = np.argsort(instance.anchor_centers, kind="stable")
        centers = instance.anchor_centers[by_center]
        narrowest, widest = gaps.extremes(n)
        uneven, widest = bool((narrowest < widest).any()), np.maximum(widest[:n], 0.0)

        keys = np.where(np.isin(np.arange(n), gaps.other[gaps.one >= n]), np.arange(n), -1)
        _, examples, limit_rows = np.unique(keys, return_index=True, return_inverse=True)
        lows, highs = np.empty((2, len(examples), len(centers) + 1))
        starts, ends = np.full(len(centers) + 1, np.inf), np.full(len(centers) + 1, -np.inf)
        for row, item in enumerate(examples.tolist()):
            checkpoint()
            reach = instance.reaches(item)[n + by_center]
            lows[row] = np.maximum.accumulate(np.append(0.0, centers + reach))
            before = np.append(centers - reach, instance.problem.length)
            highs[row, ::-1] = np.minimum.accumulate(before[::-1])
            margin = widest[limit_rows == row].max() / 2
            starts = np.minimum(starts, lows[row] - margin)
            ends = np.maximum(ends, highs[row] + margin)

        entries = np.append(np.arange(n), n + 1 + np.argsort(by_center))
        weights = Matrix.of(instance.links.renumbered(entries, gaps.size + 2))
        return cls(
            Items(instance.lengths + widest, weights),
            Blocks(starts, np.maximum(ends - starts, 0), np.append(0, centers), instance.tolerance),
            Gaps(uneven, instance.lengths, Matrix.of(gaps), limit_rows, lows, highs),
        )

    def for_thread(self) -> Self:
        return self._replace(
            items=self.items._replace(weights=self.items.weights.with_own_slots()),
            gaps=self.gaps._replace(distances=self.gaps.distances.with_own_slots()),
        )

    def sequence_at(self, centers: Floats) -> Ints:
        """The sequence of items with these centres, whether or not they fit there."""
        keys = np.concatenate([centers, [-np.inf], self.blocks.anchors[1:], [np.inf]])
        return np.argsort(keys, kind="stable")

    def spread(self, order: Ints) -> Floats:
        """Centres that share out the items over the blocks in this order, in proportion to room."""
        lengths, ends = self.items.lengths[order], np.cumsum(self.blocks.rooms)
        along = (np.cumsum(lengths) - lengths / 2) * ends[-1] / lengths.sum()
        offsets = self.blocks.starts + self.blocks.rooms - ends
        centers: Floats = offsets[np.searchsorted(ends, along)] + along
        return centers[np.argsort(order)]

    def homes_in(self, sequence: Ints) -> Ints:
        """The block of each item."""
        n = len(self.items.lengths)
        return (np.cumsum(sequence >= n, dtype=np.int64) - 1)[np.argsort(sequence)[:n]]

    def with_homes(self, sequence: Ints, homes: Ints) -> Ints:
        """The sequence with the items in these blocks, and within each in the order as before."""
        keys = np.concatenate([homes + 0.5, np.arange(len(self.blocks.rooms) + 1)])
        return sequence[np.argsort(keys[sequence], kind="stable")]
