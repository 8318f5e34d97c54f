"""A 2D problem in whole cells, with like items as one sort.

Pieces and sheets both grow by the clearance, after which pieces may touch.
"""

from collections.abc import Iterable

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.divisors import common_unit
from layout_studio.kinds.boxes.methods.instance import Instance, Piece
from layout_studio.kinds.boxes.methods.supply import placeable, sorts_of

# The columns of a pattern, which has a row for each piece on one sheet.
SORT, TURN, X, Y, WIDTH, HEIGHT = range(6)
CORNER, SIZE = slice(X, Y + 1), slice(WIDTH, HEIGHT + 1)
NO_PIECES: Ints = np.zeros((0, 6), np.int64)

_FINEST = 10**6  # Cells along the longest side of a piece.
_PARTS = 5040  # Where sizes share no unit, a half or a third of a sheet must still be whole cells.
_MOST_CELLS = 2.0**52


class SkylineInstance:
    """`sizes` is by sort, turn and axis; a sort that does not turn has the same size twice."""

    def __init__(self, original: Instance) -> None:
        self.original, problem = original, original.problem
        wanted = np.flatnonzero(placeable(original)).tolist()
        self._items = sorts_of(original, wanted, ignoring=["mass"])
        turns = [original.turns[items[0]] for items in self._items]
        self._lengths = np.array([(min(sizes), max(sizes)) for sizes in turns], float)
        self.counts: Ints = np.array([original.free[items].sum() for items in self._items])
        self.values: Floats = np.array([problem.items[items[0]].worth for items in self._items])
        grown, noise = self._lengths + problem.clearances, original.tolerance
        spans = original.room.max(axis=0) + problem.clearances
        finest = spans / (_PARTS * np.ceil(spans / grown.max(axis=(0, 1)) * _FINEST / _PARTS))
        units = [
            common_unit(grown[..., a].ravel().tolist(), finest[a], noise / 100) for a in (0, 1)
        ]
        self.cell = np.array([unit or fine for unit, fine in zip(units, finest, strict=True)])
        self.sizes: Ints = np.ceil((grown - noise / 50) / self.cell).clip(1).astype(np.int64)
        self.areas: Floats = self.sizes.prod(axis=2).min(axis=1).astype(float)
        rooms = np.floor((original.room + problem.clearances + noise) / self.cell)
        self.rooms: Ints = rooms.clip(max=_MOST_CELLS).astype(np.int64)

    def counts_in(self, pattern: Ints) -> Ints:
        return np.bincount(pattern[:, SORT], minlength=len(self.counts))

    def length(self, cells: int, axis: int) -> float:
        """How far pieces reach that take this many cells."""
        return float(cells * self.cell[axis]) - self.original.problem.clearances[axis]

    def pieces(self, sheets: Iterable[tuple[int, Ints]]) -> list[Piece]:
        """From a container and a pattern for each sheet."""
        free = self.original.free.tolist()
        names = [(item for item in items for _ in range(free[item])) for items in self._items]
        lengths, copies, pieces = self._lengths.tolist(), [0] * len(self.rooms), []
        for container, pattern in sheets:
            corners = (pattern[:, CORNER] * self.cell).tolist()
            for (sort, turn), corner in zip(
                pattern[:, [SORT, TURN]].tolist(), corners, strict=True
            ):
                item, size = next(names[sort]), tuple(lengths[sort][turn])
                pieces.append(Piece(item, container, copies[container], tuple(corner), size))
            copies[container] += 1
        return pieces
