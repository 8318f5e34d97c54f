"""Each piece lies inside its container."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.kinds.boxes.scoring.placed import Placed


def violations(placed: Placed) -> Iterator[Violation]:
    room = np.array([one.size for one in placed.problem.containers])[placed.containers]
    excess = np.maximum(-placed.low, placed.high - room)
    for row in np.flatnonzero(excess.max(axis=1) > placed.tolerance).tolist():
        length = placed.length_text(excess[row], excess[row].argmax())
        yield placed.fault(row, f"sticks out of {placed.bin_name(placed.bin_of[row])} by {length}")
