"""Pairs as kernels read them: as dense rows. A large matrix expands its rows only on demand."""

from typing import NamedTuple, Self

import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.line.methods.pairs import Pairs
from layout_studio.solving.compiled import inline_kernel

SMALL = 1 << 20  # Cells. A matrix up to this size is held whole, which is quickest.
SLOTS = 2  # The rows that a kernel may read at the same time.


class Matrix(NamedTuple):
    """Pairs, and their dense `rows`: all of them, or only one for each thing in `held`."""

    starts: Ints
    other: Ints
    values: Floats
    usual: float
    rows: Floats
    held: Ints

    @classmethod
    def of(cls, pairs: Pairs) -> Self:
        whole = pairs.size**2 <= max(SMALL, 4 * len(pairs.values))
        rows = pairs.rows(pairs.size if whole else SLOTS)
        held = np.arange(0 if whole else SLOTS, dtype=np.int64)
        return cls(pairs.starts, pairs.other, pairs.values, float(pairs.usual), rows, held)

    def with_own_slots(self) -> Self:
        """A copy for another thread, since `fetch` writes to the slots."""
        if not len(self.held):
            return self
        return self._replace(rows=self.rows.copy(), held=self.held.copy())


@inline_kernel
def fetch(matrix: Matrix, thing: int, slot: int) -> int:
    """Where in `rows` a thing's row is, until the slot is used again."""
    if len(matrix.held) == 0:
        return thing
    old = matrix.held[slot]
    if old != thing:
        for entry in range(matrix.starts[old], matrix.starts[old + 1]):
            matrix.rows[slot, matrix.other[entry]] = matrix.usual
        for entry in range(matrix.starts[thing], matrix.starts[thing + 1]):
            matrix.rows[slot, matrix.other[entry]] = matrix.values[entry]
        matrix.held[slot] = thing
    return slot
